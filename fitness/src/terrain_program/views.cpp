#include "terrain_program/views.hpp"

#include <algorithm>
#include <cmath>

#include "evoterra/framework/random.hpp"

namespace evoterra::fitness {
namespace {

/// With origins drawn evenly from the disc around the grid's. More views leave the first ones as
/// they are.
std::vector<terrain::View> scattered(const terrain::View& grid, std::size_t count, double distance,
                                     Random random) {
  std::vector<terrain::View> views;
  while (views.size() < count) {
    const double x = random.uniform(-1, 1);
    const double y = random.uniform(-1, 1);
    if (x * x + y * y > 1) continue;
    views.emplace_back(grid).origin = {grid.origin[0] + distance * x,
                                       grid.origin[1] + distance * y};
  }
  return views;
}

}  // namespace

terrain::View with_longer_side(const terrain::View& grid, std::size_t size) {
  const std::size_t side = std::max(grid.rows, grid.columns);
  const auto scaled = [&](std::size_t samples) {
    return 1 + (samples - 1) * (size - 1) / (side - 1);
  };
  terrain::View other = grid;
  other.rows = scaled(grid.rows);
  other.columns = scaled(grid.columns);
  return other;
}

std::vector<terrain::View> Views::scored(const terrain::View& grid) const {
  std::vector<terrain::View> views = scattered(grid, count - 1, distance, Random(seed, "views"));
  views.insert(views.begin(), grid);
  return views;
}

std::vector<terrain::View> Views::unseen(const terrain::View& grid) const {
  return scattered(grid, held_out, distance, Random(seed, "held-out views"));
}

std::optional<terrain::View> Views::finer(const terrain::View& grid) const {
  constexpr std::size_t usual_size = 1025;
  const std::size_t side = std::max(grid.rows, grid.columns);
  const std::size_t size = fine_size.value_or(held_out > 0 ? usual_size : 0);
  if (size <= side || side == 1) return std::nullopt;
  return with_longer_side(grid, size);
}

TerrainScore Views::combined(std::span<const TerrainScore> scores) const {
  const auto views = static_cast<double>(scores.size());
  const auto mean = [&](const auto& value_of) {
    double sum = 0;
    for (const TerrainScore& one : scores) sum += value_of(one);
    return sum / views;
  };
  const auto mean_or_worst = [&](const auto& value_of) {
    const double average = mean(value_of);
    if (combine == Combine::mean || std::isnan(average)) return average;
    return value_of(*std::ranges::max_element(scores, {}, value_of));
  };

  TerrainScore all = scores.front();
  all.score.fitness = mean_or_worst([](const TerrainScore& one) { return one.score.fitness; });
  for (std::size_t i = 0; i < all.score.objectives.size(); ++i) {
    all.score.objectives[i] =
        mean_or_worst([i](const TerrainScore& one) { return one.score.objectives[i]; });
  }
  for (std::size_t i = 0; i < all.score.descriptors.size(); ++i) {
    all.score.descriptors[i] =
        mean([i](const TerrainScore& one) { return one.score.descriptors[i]; });
  }
  for (Metric& metric : all.metrics) {
    metric.value = mean([&](const TerrainScore& one) {
      const auto same = std::ranges::find(one.metrics, metric.name, &Metric::name);
      return same == one.metrics.end() ? std::nan("") : same->value;
    });
  }
  return all;
}

void Views::declare(Settings& settings, const terrain::View& grid) {
  settings.add("count", count, between(1, 1000),
               "The views on which a program is scored; the first is the grid");
  settings.add("held_out", held_out, between(0, 1000),
               "Further views, which only give the best program's metrics held_out_*");
  settings.choose("combine", combine, {"mean", "worst"}, "How the views' scores become one");
  settings.add("distance", distance, above(0, 1e9),
               "How far the other views' origins may be from the grid's");
  settings.add("fine_size", fine_size, between(0, 4097),
               "The longer side of the grid for held_out_fine_*; 0 for none, null for 1025 if "
               "there are held-out views");
  settings.check(fine_size.value_or(0) == 0 || finer(grid), "fine_size",
                 "must be more than the grid's rows and columns, or 0 for no finer grid");
  settings.add("seed", seed, "Places the views, the same for all runs");
}

}  // namespace evoterra::fitness
