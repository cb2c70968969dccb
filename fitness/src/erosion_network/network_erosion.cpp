#include "evoterra/fitness/network_erosion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "erosion_network/stencil.hpp"
#include "evoterra/framework/error.hpp"
#include "evoterra/nn/evaluator.hpp"
#include "evoterra/nn/text.hpp"

namespace evoterra::fitness {
namespace {

/// Passes rows through a network, a tile at a time. It serves one thread.
class RowEroder {
 public:
  explicit RowEroder(const nn::Network& network)
      : network_(network),
        stencil_(Stencil::of(network)),
        inputs_(nn::tile_size, stencil_.inputs()),
        outputs_(nn::tile_size, quantities.size()) {
    evaluator_.load(network);
    for (std::size_t i = 0; i < stencil_.inputs(); ++i) scales_.emplace_back(network.inputs, i);
  }

  void advance(const Surroundings& before, std::size_t row, terrain::ErosionState& state) {
    const std::size_t columns = state.height.columns();
    for (std::size_t first = 0; first < columns; first += nn::tile_size) {
      const std::size_t count = std::min(nn::tile_size, columns - first);
      for (std::size_t input = 0; input < stencil_.inputs(); ++input) {
        const InputRow values = before.input(stencil_, input, row);
        read({values.cells + first, values.base + first}, count, input);
      }
      evaluator_(inputs_, outputs_);
      for (std::size_t output = 0; output < quantities.size(); ++output) {
        write(output, count, (state.*quantities[output]).row(row) + first);
      }
    }
  }

 private:
  void read(InputRow values, std::size_t count, std::size_t input) {
    const InputScale scale = scales_[input];
    float* strip = &inputs_(0, input);
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) strip[i] = scale(values.cells[i] - values.base[i]);
  }

  void write(std::size_t output, std::size_t count, double* cells) {
    const nn::Scaling& scaling = network_.outputs;
    const double mean = scaling.mean.empty() ? 0 : scaling.mean[output];
    const double scale = scaling.mean.empty() ? 1 : scaling.scale[output];
    const double kept = stencil_.form == Form::relative ? 1 : 0;
    // Heights may sink below 0, but water and sediment cannot.
    const double least = output == 0 ? -std::numeric_limits<double>::infinity() : 0;
    const float* strip = &outputs_(0, output);
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) {
      const double next = kept * cells[i] + (strip[i] * scale + mean);
      cells[i] = next < least ? least : next;
    }
  }

  const nn::Network& network_;
  Stencil stencil_;
  std::vector<InputScale> scales_;
  nn::Evaluator evaluator_;
  nn::Patterns inputs_;
  nn::Patterns outputs_;
};

}  // namespace

NetworkErosion::NetworkErosion(nn::Network network, terrain::Border border)
    : network_(std::move(network)), border_(border) {
  try {
    network_.check();
  } catch (const std::invalid_argument& error) {
    throw InputError(error.what());
  }
  Stencil::of(network_);
}

NetworkErosion NetworkErosion::parse(std::string_view text, terrain::Border border) {
  try {
    return NetworkErosion(nn::parse(text), border);
  } catch (const std::invalid_argument& error) {
    throw InputError(error.what());
  }
}

std::size_t NetworkErosion::stride() const { return Stencil::of(network_).stride; }

void NetworkErosion::check(std::size_t steps) const {
  const std::size_t fewer = steps - steps % stride();
  if (fewer == steps) return;
  throw InputError(fmt::format(
      "one pass of this network stands for {0} steps (its stride), so it cannot take {1}; "
      "ask for a multiple of {0}, such as {2}{3}",
      stride(), steps, fewer == 0 ? "" : fmt::format("{} or ", fewer), fewer + stride()));
}

void NetworkErosion::operator()(terrain::ErosionState& state, std::size_t steps,
                                const Team& team) const {
  check(steps);
  const std::size_t rows = state.height.rows();
  for (const terrain::Grid<double>* grid : {&state.water, &state.sediment}) {
    if (grid->rows() != rows || grid->columns() != state.height.columns()) {
      throw InputError("the water and the sediment must have the size of the heights");
    }
  }
  if (state.height.size() == 0) return;

  // The bands have no effect on the result.
  const std::size_t bands = std::clamp<std::size_t>(rows / 32, 1, 64);
  std::vector<RowEroder> eroders(bands, RowEroder(network_));
  Surroundings before(rows, state.height.columns(), border_);
  const auto for_each_row = [&](const auto& body) {
    team.for_each(bands, [&](std::size_t band) {
      for (std::size_t row = band * rows / bands; row < (band + 1) * rows / bands; ++row) {
        body(band, row);
      }
    });
  };
  for (std::size_t passes = steps / stride(); passes > 0; --passes) {
    for_each_row([&](std::size_t /*band*/, std::size_t row) { before.copy_row(state, row); });
    for_each_row(
        [&](std::size_t band, std::size_t row) { eroders[band].advance(before, row, state); });
  }
}

}  // namespace evoterra::fitness
