// Our side of areas.py: bench_areas HEIGHTS.npy... prints, for each terrain, the cells of its
// largest flat area, and then the mean seconds of the slope test and of the labelling.

#include "evoterra/terrain/areas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <vector>

#include "evoterra/terrain/raster.hpp"
#include "evoterra/terrain/slope.hpp"
#include "evoterra/terrain/view.hpp"

int main(int count, char** arguments) {
  using namespace evoterra::terrain;
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;
  std::vector<HeightMap> terrains;
  for (int file = 1; file < count; ++file) terrains.push_back(read_raster(arguments[file]).heights);

  Mask flat;
  AreaFinder finder;
  std::vector<std::size_t> cells(terrains.size());
  Seconds best_marking = std::chrono::hours(1);
  Seconds best_labelling = best_marking;
  for (int repeat = 0; repeat < 5; ++repeat) {
    Seconds marking{};
    Seconds labelling{};
    for (std::size_t index = 0; index < terrains.size(); ++index) {
      const HeightMap heights = terrains[index];  // In the cache, as a program's result is.
      const auto start = Clock::now();
      mark_flat(heights, View{heights.rows(), heights.columns()}.spacing(), 10, flat);
      const auto marked = Clock::now();
      cells[index] = finder.largest(flat);
      labelling += Clock::now() - marked;
      marking += marked - start;
    }
    best_marking = std::min(best_marking, marking);
    best_labelling = std::min(best_labelling, labelling);
  }
  for (const std::size_t area : cells) fmt::print("{}\n", area);
  fmt::print("{} {}\n", best_marking.count() / (count - 1), best_labelling.count() / (count - 1));
}
