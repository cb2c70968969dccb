// The time of one step on one core: the water automaton, a dense network and a pruned one. A
// network's time depends on how many weights it has, not on their values, so these are random.

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "evoterra/fitness/network_erosion.hpp"
#include "evoterra/framework/random.hpp"
#include "evoterra/terrain/fractal.hpp"

namespace {

using namespace evoterra;

nn::Network network_with(std::size_t weights_left) {
  nn::Network network{.layers = {15, 10, 3}};
  Random random(1);
  network.weights.resize(nn::weight_count(network.layers));
  for (std::size_t i = 0; i < weights_left; ++i) network.weights[i] = random.uniform(-1, 1);
  random.shuffle(std::span(network.weights));
  network.outputs = {{0, 0, 0}, {1e-4, 1e-3, 1e-5}};
  network.notes = {{"erosion.raw", {0}}, {"erosion.stride", {1}}};
  return network;
}

template <class Erosion>
double seconds_of_a_step(const Erosion& erosion, const terrain::HeightMap& heights) {
  constexpr std::size_t steps = 20;
  double least = 1e9;
  for (int repeat = 0; repeat < 5; ++repeat) {
    terrain::ErosionState state(heights);
    const std::clock_t start = std::clock();
    erosion(state, steps);
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least / steps;
}

}  // namespace

int main() {
  fmt::print("Milliseconds for a step; the pruned network keeps 70 of its 193 weights\n");
  for (const std::size_t size : {256, 1024}) {
    const terrain::HeightMap heights = terrain::Fractal{size, size}(1);
    const double automaton = seconds_of_a_step(terrain::WaterErosion{}, heights);
    const double dense = seconds_of_a_step(fitness::NetworkErosion(network_with(193)), heights);
    const double pruned = seconds_of_a_step(fitness::NetworkErosion(network_with(70)), heights);
    fmt::print(
        "{0:>4} x {0:<4}  automaton {1:.3f}  dense network {2:.3f} ({3:.1f}x as long)  "
        "pruned network {4:.3f} ({5:.1f}x as long)\n",
        size, automaton * 1e3, dense * 1e3, dense / automaton, pruned * 1e3, pruned / automaton);
  }
}
