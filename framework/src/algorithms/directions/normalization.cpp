#include "algorithms/directions/normalization.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace evoterra::detail {
namespace {

using Point = Normalization::Point;

/// The x for which each row's product with x is 1, by Gauss-Jordan elimination. It is empty if the
/// rows are all but dependent.
Point plane_through(std::vector<Point> rows) {
  const std::size_t order = rows.size();
  for (Point& row : rows) row.push_back(1);
  for (std::size_t column = 0; column < order; ++column) {
    const auto rest = std::span(rows).subspan(column);
    const auto size = [column](const Point& row) { return std::abs(row[column]); };
    std::swap(rows[column], *std::ranges::max_element(rest, {}, size));
    const Point& pivot = rows[column];
    if (!(size(pivot) > 1e-9)) return {};
    for (Point& row : rows) {
      if (&row == &pivot) continue;
      const double factor = row[column] / pivot[column];
      for (std::size_t i = column; i <= order; ++i) row[i] -= factor * pivot[i];
    }
  }
  Point normal(order);
  for (std::size_t i = 0; i < order; ++i) normal[i] = rows[i][order] / rows[i][i];
  return normal;
}

/// Half of how far the members of `fronts` reach beyond `ideal`, along each axis.
Point half_reach(std::span<const Score> scores, std::span<const std::vector<std::size_t>> fronts,
                 const Point& ideal) {
  Point reach(ideal.size());
  for (const std::vector<std::size_t>& front : fronts) {
    for (const std::size_t i : front) {
      for (std::size_t axis = 0; axis < ideal.size(); ++axis) {
        reach[axis] = std::max(reach[axis], scores[i].objectives[axis] / 2 - ideal[axis] / 2);
      }
    }
  }
  return reach;
}

}  // namespace

void Normalization::learn(const Candidates& pool,
                          std::span<const std::vector<std::size_t>> fronts) {
  const Point& any = pool.scores[fronts[0][0]].objectives;
  if (!lasts_ || ideal_.size() != any.size()) {
    *this = {};
    ideal_ = any;
  }
  lasts_ = !pool.noisy;
  for (const std::size_t i : fronts[0]) {
    const Score& score = pool.scores[i];
    lasts_ = lasts_ && ScoreOrder::is_feasible(score);
    for (std::size_t axis = 0; axis < ideal_.size(); ++axis) {
      ideal_[axis] = std::min(ideal_[axis], score.objectives[axis]);
    }
  }

  const Point of_all = half_reach(pool.scores, fronts, ideal_);
  Point of_front = half_reach(pool.scores, fronts.first(1), ideal_);
  for (std::size_t axis = 0; axis < ideal_.size(); ++axis) {
    if (of_front[axis] == 0) of_front[axis] = of_all[axis] > 0 ? of_all[axis] : 1;
  }
  if (widths_.empty()) widths_ = of_front;
  find_extremes(pool.scores, fronts[0]);
  const Point cuts = intercepts();
  for (std::size_t axis = 0; axis < ideal_.size(); ++axis) {
    const double width = cuts.empty() ? 0 : std::min(cuts[axis] * widths_[axis], of_all[axis]);
    widths_[axis] = width > 0 ? width : of_front[axis];
  }
}

Point Normalization::operator()(const Score& score) const {
  Point point(ideal_.size());
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    point[axis] = scaled(score.objectives, axis);
  }
  return point;
}

double Normalization::scaled(const Point& objectives, std::size_t axis) const {
  constexpr double farthest = 1e100;  // Its square is still finite.
  return std::min((objectives[axis] / 2 - ideal_[axis] / 2) / widths_[axis], farthest);
}

void Normalization::find_extremes(std::span<const Score> scores,
                                  std::span<const std::size_t> front) {
  // Of the points this close to an axis, the one nearest the origin is its extreme. Else the
  // closest would stay for good, however far it is from the true front.
  constexpr double close = 1e-3;
  const std::vector<Point> former = std::move(extremes_);
  extremes_.assign(ideal_.size(), {});
  Point least(ideal_.size(), worst_fitness);
  Point point(ideal_.size());
  const auto offer = [&](const Point& objectives) {
    for (std::size_t axis = 0; axis < point.size(); ++axis) point[axis] = scaled(objectives, axis);
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      double cost = point[axis];
      for (std::size_t other = 0; other < point.size() && cost < least[axis]; ++other) {
        if (other != axis && point[other] > close) cost = std::max(cost, 1e6 * point[other]);
      }
      if (cost >= least[axis]) continue;
      least[axis] = cost;
      extremes_[axis] = objectives;
    }
  };
  for (const Point& extreme : former) offer(extreme);
  for (const std::size_t i : front) offer(scores[i].objectives);
}

Point Normalization::intercepts() const {
  std::vector<Point> rows;
  rows.reserve(extremes_.size());
  for (const Point& extreme : extremes_) rows.push_back((*this)({.objectives = extreme}));
  Point cuts = plane_through(std::move(rows));
  for (double& cut : cuts) cut = 1 / cut;
  const auto is_usable = [](double cut) { return cut > 1e-6 && std::isfinite(cut); };
  return std::ranges::all_of(cuts, is_usable) ? cuts : Point();
}

}  // namespace evoterra::detail
