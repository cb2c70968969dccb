#include "evoterra/framework/pareto.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "evoterra/framework/error.hpp"

namespace evoterra {
namespace {

using Front = std::vector<std::size_t>;

bool has_finite_objectives(const Score& score) {
  return std::isfinite(score.fitness) &&
         std::ranges::all_of(score.objectives, [](double value) { return std::isfinite(value); });
}

bool dominates(const std::vector<double>& a, const std::vector<double>& b) {
  return std::ranges::equal(a, b, std::less_equal{}) && a != b;
}

std::vector<std::size_t> sorted_by_objectives(std::span<const Score> scores) {
  std::vector<std::size_t> indexes;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (!has_finite_objectives(scores[i])) continue;
    indexes.push_back(i);
    const std::size_t count = scores[i].objectives.size();
    const std::size_t expected = scores[indexes[0]].objectives.size();
    if (count == 0) {
      throw InputError(
          "the problem gave a fitness without objectives, which nsga2 needs; give a list of "
          "objectives with each fitness, or choose another algorithm.type");
    }
    if (count != expected) {
      throw InputError(fmt::format(
          "the problem gave one genome {} objectives and another {}; give all the same number",
          expected, count));
    }
  }
  std::ranges::stable_sort(indexes, [&](std::size_t a, std::size_t b) {
    return scores[a].objectives < scores[b].objectives;
  });
  return indexes;
}

/// For each member, the gaps between its neighbours along every objective, as shares of the front.
std::vector<double> crowding_distances(std::span<const Score> scores, const Front& front) {
  std::vector<double> distances(front.size());
  std::vector<std::pair<double, std::size_t>> line(front.size());
  for (std::size_t axis = 0; axis < scores[front[0]].objectives.size(); ++axis) {
    // Halves, since the difference of two finite numbers can overflow.
    for (std::size_t i = 0; i < front.size(); ++i) {
      line[i] = {scores[front[i]].objectives[axis] / 2, i};
    }
    std::ranges::sort(line);
    const double span = line.back().first - line.front().first;
    if (span == 0) continue;
    distances[line.front().second] = distances[line.back().second] = worst_fitness;
    for (std::size_t i = 1; i + 1 < line.size(); ++i) {
      distances[line[i].second] += (line[i + 1].first - line[i - 1].first) / span;
    }
  }
  return distances;
}

}  // namespace

// Zhang et al., An Efficient Approach to Nondominated Sorting for Evolutionary Multiobjective
// Optimization: in sorted order, a point can be dominated only by those before it.
std::vector<Front> pareto_fronts(std::span<const Score> scores) {
  std::vector<Front> fronts;
  for (const std::size_t i : sorted_by_objectives(scores)) {
    const std::vector<double>& point = scores[i].objectives;
    const auto beats = [&](std::size_t other) {
      return dominates(scores[other].objectives, point);
    };
    const auto home = std::ranges::partition_point(fronts, [&](const Front& front) {
      // In the plane, a front's last member dominates the point if any does.
      if (point.size() <= 2) return beats(front.back());
      return std::any_of(front.rbegin(), front.rend(), beats);
    });
    (home == fronts.end() ? fronts.emplace_back() : *home).push_back(i);
  }
  return fronts;
}

std::vector<std::size_t> crowded_order(std::span<const Score> scores) {
  std::vector<std::size_t> order;
  order.reserve(scores.size());
  std::vector<std::pair<double, std::size_t>> loneliest;
  for (const Front& front : pareto_fronts(scores)) {
    const std::vector<double> distances = crowding_distances(scores, front);
    loneliest.clear();
    for (std::size_t i = 0; i < front.size(); ++i) loneliest.emplace_back(-distances[i], front[i]);
    std::ranges::sort(loneliest);
    for (const auto& member : loneliest) order.push_back(member.second);
  }
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (!has_finite_objectives(scores[i])) order.push_back(i);
  }
  return order;
}

}  // namespace evoterra
