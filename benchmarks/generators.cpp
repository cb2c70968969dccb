// Landscapes against a shuffle of their cells, and mountains against the time in Boronina's paper.
// Times are the least CPU time of a few repeats.

#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <random>

#include "evoterra/terrain/landscape.hpp"
#include "evoterra/terrain/mountains.hpp"

namespace {

using namespace evoterra::terrain;

template <class Work>
double least_seconds(int repeats, Work work) {
  double least = HUGE_VAL;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    const std::clock_t start = std::clock();
    work();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}

/// Ends the program if the map misses a target.
double landscape_seconds(std::size_t side, double target, std::optional<double> edge_density) {
  Landscape landscape{.rows = side, .columns = side, .classes = 9, .entropy = target};
  if (edge_density) {
    landscape.total_edge = std::lround(*edge_density * static_cast<double>(side * side));
  }
  ClassMap map;
  const double seconds = least_seconds(edge_density ? 3 : 20, [&] { map = landscape(1); });
  const std::size_t edge = total_edge(map).pairs();
  if (std::abs(entropy(class_counts(map)) - target) > 1e-4 ||
      edge != landscape.total_edge.value_or(edge)) {
    fmt::print(stderr, "a landscape missed its target\n");
    std::exit(1);
  }
  return seconds;
}

}  // namespace

int main() {
  // Freed memory is kept, or only the large maps would pay the system for fresh pages each time.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);

  ClassMap cells(2048, 2048);
  std::mt19937_64 engine(1);
  const double shuffle =
      least_seconds(5, [&] { std::shuffle(cells.cells().begin(), cells.cells().end(), engine); });
  fmt::print("std::shuffle of 2048 x 2048 cells: {:.1f} ms\n", 1e3 * shuffle);
  const auto report = [&](double target, std::optional<double> density) {
    const double large = landscape_seconds(2048, target, density);
    const double small = landscape_seconds(648, target, density);
    fmt::print("entropy {}, {:<18} {:5.1f} shuffles, {:4.1f} times a tenth of the cells\n", target,
               density ? fmt::format("edge {} a cell:", *density) : "any edge:", large / shuffle,
               large / small);
  };
  report(1.5, std::nullopt);
  for (const double density : {0.03, 0.1, 0.5, 1.0, 1.3, 1.55, 1.9}) report(1.5, density);
  for (const double density : {0.1, 0.4, 0.6}) report(0.5, density);

  const auto mountain_seconds = [](std::size_t tiles, int repeats) {
    const Mountains mountains{.tiles = tiles, .tile_size = 16};
    return least_seconds(repeats, [&] { mountains(1); });
  };
  constexpr double papers_seconds = 5.30813;
  const double seconds = mountain_seconds(7, 200);
  fmt::print("mountains, 7 x 7 tiles of 16 x 16: {:.3f} ms, {:.0f} times as fast as the paper's\n",
             1e3 * seconds, papers_seconds / seconds);
  for (const std::size_t tiles : {7, 22, 70, 221}) {
    fmt::print("  {0} x {0} tiles: {1:.1f} ns a cell\n", tiles,
               1e9 * mountain_seconds(tiles, 3) / static_cast<double>(tiles * tiles * 256));
  }
}
