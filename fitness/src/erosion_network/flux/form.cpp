#include "erosion_network/flux/form.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "evoterra/io/error.hpp"
#include "evoterra/nn/reset.hpp"
#include "evoterra/terrain/height_range.hpp"

namespace evoterra::fitness {
namespace {

std::span<const double> flux_note(const nn::Network& network, const std::string& name,
                                  std::size_t count, double highest, std::string_view meaning) {
  const auto note = network.notes.find(name);
  const auto fits = [&](double value) { return value >= 0 && value <= highest; };
  if (note == network.notes.end() || note->second.size() != count ||
      !std::ranges::all_of(note->second, fits)) {
    throw InputError(fmt::format("a flux network needs \"{}\": {}", name, meaning));
  }
  return note->second;
}

}  // namespace

FluxNotes FluxNotes::of(const nn::Network& network) {
  const auto constants = flux_note(network, "erosion.automaton", 4, 1,
                                   "rain, solubility, evaporation and capacity, each from 0 to 1");
  const auto slopes =
      flux_note(network, "erosion.slopes", 3, HUGE_VAL,
                "the least and the greatest typical slope of its training, and the steepest");
  return {{constants[0], constants[1], constants[2], constants[3]},
          {slopes[0], slopes[1], slopes[2]}};
}

void FluxNotes::note_in(nn::Network& network) const {
  network.notes["erosion.automaton"] = {automaton.rain, automaton.solubility, automaton.evaporation,
                                        automaton.capacity};
  network.notes["erosion.slopes"] = {slopes.least_typical, slopes.greatest_typical,
                                     slopes.steepest};
}

std::vector<double> unscaled_weights(const nn::Network& network) {
  std::vector<double> weights = network.weights;
  for (double& weight : weights) weight = nn::after_reset(weight, network.reset_below);
  const std::size_t inputs = network.inputs.mean.size();
  for (std::size_t neuron = 0; neuron < network.layers[1]; ++neuron) {
    double* own = &weights[neuron * (inputs + 1)];
    for (std::size_t i = 0; i < inputs; ++i) {
      own[i] /= network.inputs.scale[i];
      own[inputs] -= own[i] * network.inputs.mean[i];
    }
  }
  if (network.outputs.mean.empty()) return weights;
  const std::size_t last_sources = network.layers[network.layers.size() - 2];
  for (double& weight : std::span(weights).last(last_sources + 1)) {
    weight *= network.outputs.scale[0];
  }
  weights.back() += network.outputs.mean[0];
  return weights;
}

void wet_dry_land(terrain::ErosionState& state, const terrain::WaterErosion& automaton,
                  std::size_t steps) {
  if (std::ranges::any_of(state.water.cells(), [](double water) { return water > 0; })) return;
  terrain::ErosionState level(terrain::HeightMap(1, 1));
  automaton(level, steps);
  const double lowest = terrain::HeightRange::of(state.height).lowest;
  for (std::size_t cell = 0; cell < state.height.size(); ++cell) {
    double& height = state.height.cells()[cell];
    if (std::isnan(height)) continue;
    const double left = std::max(height - level.sediment(0, 0), lowest);
    state.water.cells()[cell] = level.water(0, 0);
    state.sediment.cells()[cell] += height - left;
    height = left;
  }
}

}  // namespace evoterra::fitness
