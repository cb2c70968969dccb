// Our side of erosion.py: bench_erosion IN.npy OUT.npy STEPS THREADS REPEATS prints the seconds of
// a step, and those of an operation at the processor's peak.

#include "evoterra/terrain/erosion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <string>

#include "evoterra/terrain/raster.hpp"
#include "peak.hpp"

int main(int count, char** arguments) {
  using namespace evoterra::terrain;
  using Clock = std::chrono::steady_clock;
  if (count != 6) {
    fmt::print(stderr, "usage: bench_erosion IN.npy OUT.npy STEPS THREADS REPEATS\n");
    return 2;
  }
  const HeightMap heights = read_raster(arguments[1]).heights;
  const int steps = std::stoi(arguments[3]);
  const int repeats = std::stoi(arguments[5]);
  ErosionState state;
  std::chrono::duration<double> best = std::chrono::hours(1);
  evoterra::Team::lead(std::stoi(arguments[4]), [&](const evoterra::Team& team) {
    for (int repeat = 0; repeat < repeats; ++repeat) {
      state = ErosionState(heights);
      const auto start = Clock::now();
      WaterErosion{}(state, steps, team);
      best = std::min<decltype(best)>(best, Clock::now() - start);
    }
  });
  write_raster({state.height}, arguments[2]);
  fmt::print("{} {}\n", best.count() / steps, peak_seconds(Mix::separate, repeats));
}
