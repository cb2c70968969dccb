#include "evoterra/framework/algorithms/niches.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <tuple>

#include "evoterra/framework/detail/equal_classes.hpp"
#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/framework/settings.hpp"
#include "evoterra/framework/settings/score_shape.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra {
namespace {

constexpr double max_cells = 1e15;

std::size_t cells_along(const Niches& niches, std::size_t axis) {
  return niches.cells.at(niches.cells.size() == 1 ? 0 : axis);
}

double cell_count(const Niches& niches) {
  double count = 1;
  for (std::size_t axis = 0; axis < niches.ranges.size(); ++axis) {
    count *= static_cast<double>(cells_along(niches, axis));
  }
  return count;
}

/// What an elite adds to the QD score. It is never negative, so that filling a cell cannot hurt.
double quality(double fitness, std::optional<double> baseline, bool maximize) {
  if (baseline) return std::max(0.0, (maximize ? -*baseline : *baseline) - fitness);
  return fitness >= 0 ? 1 / (1 + fitness) : 1 - fitness;
}

}  // namespace

std::optional<std::uint64_t> detail::cell_of(const Niches& niches, const Score& score) {
  if (!ScoreOrder::is_valid(score)) return {};
  if (score.descriptors.size() != niches.ranges.size()) {
    throw InputError(
        fmt::format("the problem gave a fitness with {} descriptors, but map_elites has ranges for "
                    "{}; give one descriptor for each of algorithm.ranges",
                    score.descriptors.size(), niches.ranges.size()));
  }
  std::uint64_t cell = 0;
  for (std::size_t axis = 0; axis < niches.ranges.size(); ++axis) {
    const double value = score.descriptors[axis];
    if (!std::isfinite(value)) return {};
    const auto [lowest, highest] = niches.ranges[axis];
    const auto count = static_cast<double>(cells_along(niches, axis));
    const double place = (value - lowest) * count / (highest - lowest);
    cell = cell * cells_along(niches, axis) +
           EqualClasses(lowest, highest, count).class_of(value, place);
  }
  return cell;
}

std::vector<Metric> detail::archive_metrics(const Niches& niches, std::span<const double> fitnesses,
                                            bool maximize) {
  double sum = 0;
  for (const double fitness : fitnesses) sum += quality(fitness, niches.baseline, maximize);
  const auto size = static_cast<double>(fitnesses.size());
  return {{"archive_size", size}, {"coverage", size / cell_count(niches)}, {"qd_score", sum}};
}

std::vector<std::size_t> Niches::elites(std::span<const Score> scores) const {
  std::vector<std::tuple<std::uint64_t, ScoreOrder::Key, std::size_t>> claims;
  claims.reserve(scores.size());
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (const auto cell = detail::cell_of(*this, scores[i])) {
      claims.emplace_back(*cell, ScoreOrder::key(scores[i]), i);
    }
  }
  std::ranges::sort(claims);
  std::vector<std::size_t> winners;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const bool is_first = i == 0 || std::get<0>(claims[i - 1]) != std::get<0>(claims[i]);
    if (is_first) winners.push_back(std::get<2>(claims[i]));
  }
  return winners;
}

Collection Niches::collect(std::span<const Score> scores, bool maximize) const {
  Collection archive{elites(scores)};
  std::vector<double> fitnesses;
  fitnesses.reserve(archive.members.size());
  for (const std::size_t i : archive.members) fitnesses.push_back(ScoreOrder::number(scores[i]));
  archive.metrics = detail::archive_metrics(*this, fitnesses, maximize);
  return archive;
}

void Niches::declare(Settings& settings) {
  const std::optional<ScoreShape> shape = score_shape(settings);
  settings.check(!shape || shape->descriptors > 0, "type",
                 "\"map_elites\" needs a problem with descriptors, but this one, as it is set, has "
                 "none; give it descriptors, or choose another algorithm");
  settings.add("ranges", ranges, between(-1e100, 1e100).required(),
               "The [lowest, highest] value of each descriptor");
  settings.add("cells", cells, between(1, 1e6).or_single(),
               "Cells along each descriptor: one number, or one for each");
  settings.add("baseline", baseline, between(-1e100, 1e100),
               "The fitness that adds nothing to the QD score; null to sum 1 / (1 + fitness)");

  settings.check(!ranges.empty(), "ranges", "give [lowest, highest] for each descriptor");
  if (shape) {
    settings.check(ranges.size() == shape->descriptors, "ranges",
                   fmt::format("expected one for each of the {} descriptors, but found {}",
                               shape->descriptors, ranges.size()));
  }
  for (std::size_t axis = 0; axis < ranges.size(); ++axis) {
    settings.check(ranges[axis][0] < ranges[axis][1], fmt::format("ranges[{}]", axis),
                   "the lower must come first, as in [0, 1]");
  }
  settings.check(cells.size() == 1 || cells.size() == ranges.size(), "cells",
                 fmt::format("expected one number, or one for each of the {} ranges, but found {}",
                             ranges.size(), cells.size()));
  settings.check(cell_count(*this) <= max_cells, "cells",
                 fmt::format("the grid may have {:g} cells in all; give fewer", max_cells));
  detail::algorithm_memory(settings).archive_cells = cell_count(*this);
}

}  // namespace evoterra
