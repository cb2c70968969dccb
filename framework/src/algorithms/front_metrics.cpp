#include "evoterra/framework/detail/front_metrics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "algorithms/hypervolume.hpp"
#include "evoterra/framework/algorithms/pareto.hpp"
#include "evoterra/framework/settings/score_shape.hpp"
#include "settings/scope.hpp"

namespace evoterra::detail {
namespace {

/// The mean distance from a target to the nearest point that `points` dominate (Ishibuchi et al.,
/// Modified Distance Calculation in Generational Distance and Inverted Generational Distance).
double igd_plus(std::span<const std::vector<double>> points,
                std::span<const std::vector<double>> targets) {
  double sum = 0;
  for (const std::vector<double>& target : targets) {
    double least = worst_fitness;
    for (const std::vector<double>& point : points) {
      double squares = 0;
      for (std::size_t axis = 0; axis < point.size(); ++axis) {
        const double shortfall = std::max(point[axis], target[axis]) - target[axis];
        squares += shortfall * shortfall;
      }
      least = std::min(least, squares);
    }
    sum += std::sqrt(least);
  }
  return sum / static_cast<double>(targets.size());
}

void add_hypervolume(std::vector<Metric>& metrics, const Hypervolume& measured, std::size_t axes) {
  metrics.push_back({"hypervolume", measured.volume});
  if (axes > 3) metrics.push_back({"hypervolume_error", measured.standard_error});
}

}  // namespace

void state_true_front(Settings& settings, TrueFront front) {
  settings.scope().document.true_front = std::move(front);
}

TrueFront declare_objectives(Settings& settings, std::vector<double>& reference,
                             std::string_view algorithm) {
  settings.add("reference", reference, between(-1e100, 1e100),
               "The worst value of each objective that the hypervolume counts; empty for none");
  const std::optional<ScoreShape> shape = score_shape(settings);
  if (!shape) return {};
  settings.check(shape->objectives > 0, "type",
                 fmt::format("\"{}\" needs a problem with objectives, but this one, as it is set, "
                             "has a fitness alone; give it objectives, or choose another algorithm",
                             algorithm));
  settings.check(reference.empty() || reference.size() == shape->objectives, "reference",
                 fmt::format("expected one number for each of the {} objectives, but found {}",
                             shape->objectives, reference.size()));
  return settings.scope().document.true_front;
}

Collection collect_front(std::span<const Score> scores, std::vector<double> reference,
                         bool maximize, const TrueFront& true_front) {
  std::vector<std::vector<std::size_t>> fronts = pareto_fronts(scores);
  fronts.resize(1);
  Collection front;
  std::vector<std::vector<double>> points;
  for (const std::size_t i : fronts[0]) {
    if (!points.empty() && points.back() == scores[i].objectives) continue;
    front.members.push_back(i);
    points.push_back(scores[i].objectives);
  }
  front.metrics.push_back({"front_size", static_cast<double>(points.size())});
  if (!reference.empty()) {
    for (double& bound : reference) bound = maximize ? -bound : bound;
    add_hypervolume(front.metrics, hypervolume(points, reference), reference.size());
  }
  if (true_front) front.metrics.push_back({"igd_plus", igd_plus(points, true_front())});
  return front;
}

std::vector<Metric> hypervolume_metrics(std::span<const Score* const> scores,
                                        std::vector<double> reference, bool maximize) {
  if (reference.empty()) return {};
  for (double& bound : reference) bound = maximize ? -bound : bound;
  std::vector<double> sides;
  sides.reserve(scores.size() * reference.size());
  const auto is_within = [](double value, double bound) {
    return value < bound && std::isfinite(value);
  };
  for (const Score* score : scores) {
    if (!ScoreOrder::is_valid(*score)) continue;
    if (!std::ranges::equal(score->objectives, reference, is_within)) continue;
    for (std::size_t axis = 0; axis < reference.size(); ++axis) {
      sides.push_back(reference[axis] - score->objectives[axis]);
    }
  }
  std::vector<Metric> metrics;
  add_hypervolume(metrics, quick_hypervolume(sides, reference.size()), reference.size());
  return metrics;
}

}  // namespace evoterra::detail
