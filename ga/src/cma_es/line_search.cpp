#include "cma_es/line_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace evoterra::ga {
namespace {

using Line = LineSearch::Line;

constexpr std::uint64_t line_patience = 100;
constexpr std::uint64_t most_line_generations = 1000;

/// The lowest point of the parabolas through the dips, if it gains more than `resolution`. With
/// `halve`, the middle of that dip's wider side: parabolas alone may creep up from one side.
std::optional<double> bottom_of_dip(const Line& line, double resolution, bool halve) {
  const std::vector<double>& x = line.places;
  const std::vector<double>& y = line.costs;
  std::optional<double> place;
  double lowest = -resolution;
  for (std::size_t i = 1; i + 1 < x.size(); ++i) {
    if (y[i] > y[i - 1] || y[i] > y[i + 1]) continue;
    const double left = x[i] - x[i - 1];
    const double right = x[i + 1] - x[i];
    const double falling = (y[i] - y[i - 1]) / left;
    const double curvature = ((y[i + 1] - y[i]) / right - falling) / (left + right);
    const double shift = -(falling / curvature + left) / 2;
    const double bottom = y[i] - curvature * shift * shift;
    const double next = halve ? std::midpoint(x[i], x[left > right ? i - 1 : i + 1]) : x[i] + shift;
    if (bottom < lowest && next > x[i - 1] && next < x[i + 1] && next != x[i]) {
      lowest = bottom;
      place = next;
    }
  }
  return place;
}

/// The middle of the gap in which the flattest parabola could reach below the best (Swarzberg,
/// Seront and Bersini, S.T.E.P.: The Easiest Way to Optimize a Function).
double middle_of_easiest_gap(const Line& line) {
  const double gain = 1e-8 * std::ranges::max(line.costs);
  double place = line.best;
  double easiest = worst_fitness;
  for (std::size_t i = 1; i < line.places.size(); ++i) {
    const double depth = std::sqrt(line.costs[i - 1] + gain) + std::sqrt(line.costs[i] + gain);
    const double difficulty = depth / (line.places[i] - line.places[i - 1]);
    if (difficulty < easiest) {
      easiest = difficulty;
      place = std::midpoint(line.places[i - 1], line.places[i]);
    }
  }
  return place;
}

/// Whether the last genome's change of fitness is the sum of the others', and not all are level.
bool effects_add_up(const Population<RealVector>& scored) {
  const double base = ScoreOrder::number(scored[0].score);
  double sum = 0;
  double size = 0;
  double change = 0;
  for (const Individual<RealVector>& one : scored) {
    if (!ScoreOrder::is_valid(one.score)) return false;
    const double effect = ScoreOrder::number(one.score) - base;
    sum += &one == &scored.back() ? -effect : effect;
    change += std::abs(effect);
    size += std::abs(base);
  }
  return change > 0 && std::isfinite(change) && std::abs(sum) <= 1e-9 * change + 1e-13 * size;
}

}  // namespace

LineSearch::LineSearch(const RealVector& genome) {
  for (const double gene : genome) lines_.push_back({{gene}, {0}, gene});
}

Population<RealVector> LineSearch::step(const RealSpace& space, const RealContext& context) {
  RealVector best;
  RealVector tried;
  for (const Line& line : lines_) {
    const auto [lowest, highest] = space.range(best.size());
    best.push_back(line.best);
    if (line.places.front() > lowest || line.places.back() < highest) {
      tried.push_back(line.places.front() > lowest ? lowest : highest);
      continue;
    }
    std::optional<double> bottom;
    if (generations_ % 5 != 4) bottom = bottom_of_dip(line, resolution_, generations_ % 5 == 1);
    tried.push_back(bottom ? *bottom : middle_of_easiest_gap(line));
  }

  Population<RealVector> population(best.size() + 2, {best});
  for (std::size_t i = 0; i < best.size(); ++i) population[i + 1].genome[i] = tried[i];
  population.back().genome = tried;
  context.score(population);
  learn(population);
  return population;
}

void LineSearch::learn(const Population<RealVector>& scored) {
  ++generations_;
  if (!effects_add_up(scored) || generations_ - improved_in_ > line_patience ||
      generations_ > most_line_generations) {
    lines_.clear();
    return;
  }
  const double base = ScoreOrder::number(scored[0].score);
  resolution_ = 1e-14 * std::abs(base);
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    Line& line = lines_[i];
    const double place = scored[i + 1].genome[i];
    const double cost = ScoreOrder::number(scored[i + 1].score) - base;
    const auto after = std::ranges::lower_bound(line.places, place);
    if (after != line.places.end() && *after == place) continue;
    line.costs.insert(line.costs.begin() + (after - line.places.begin()), cost);
    line.places.insert(after, place);
    if (cost >= 0) continue;
    line.best = place;
    for (double& other : line.costs) other -= cost;
    if (-cost > resolution_) improved_in_ = generations_;
  }
}

}  // namespace evoterra::ga
