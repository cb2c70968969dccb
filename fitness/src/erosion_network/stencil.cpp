#include "erosion_network/stencil.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/framework/error.hpp"

namespace evoterra::fitness {
namespace {

constexpr std::ptrdiff_t stencil_margin = 2;

struct CellOffset {
  std::ptrdiff_t rows;
  std::ptrdiff_t columns;
};

/// The centre; left, right, above and below; the diagonals; and those two moves away in a line.
constexpr std::array<CellOffset, 13> stencil_cells{{{0, 0},
                                                    {0, -1},
                                                    {0, 1},
                                                    {-1, 0},
                                                    {1, 0},
                                                    {-1, -1},
                                                    {-1, 1},
                                                    {1, -1},
                                                    {1, 1},
                                                    {0, -2},
                                                    {0, 2},
                                                    {-2, 0},
                                                    {2, 0}}};

/// The row or column that stands for `place`. A closed border is a mirror: nothing flows between a
/// cell and its own image.
std::size_t inside(std::ptrdiff_t place, std::size_t count, terrain::Border border) {
  const auto size = static_cast<std::ptrdiff_t>(count);
  if (place >= 0 && place < size) return place;
  const std::ptrdiff_t period = border == terrain::Border::wrap ? size : 2 * size;
  const std::ptrdiff_t phase = (place % period + period) % period;
  return phase < size ? phase : period - 1 - phase;
}

std::size_t whole_note(const nn::Network& network, const std::string& name, std::size_t lowest,
                       std::size_t highest) {
  const auto note = network.notes.find(name);
  const double value =
      note != network.notes.end() && note->second.size() == 1 ? note->second[0] : -1;
  if (value < static_cast<double>(lowest) || value > static_cast<double>(highest) ||
      value != std::floor(value)) {
    throw InputError(fmt::format("an erosion network needs \"{}\", a whole number from {} to {}",
                                 name, lowest, highest));
  }
  return static_cast<std::size_t>(value);
}

}  // namespace

Stencil Stencil::of(const nn::Network& network) {
  const std::size_t inputs = network.layers.front();
  if ((inputs != 15 && inputs != 39) || network.layers.back() != quantities.size()) {
    throw InputError(fmt::format(
        "an erosion network has 15 or 39 inputs and 3 outputs, but this one has the shape {}",
        nn::shape_name(network.layers)));
  }
  return {inputs / quantities.size(),
          whole_note(network, "erosion.raw", 0, 1) == 1 ? Form::raw : Form::relative,
          whole_note(network, "erosion.stride", 1, max_stride)};
}

void Stencil::note_in(nn::Network& network) const {
  network.notes["erosion.raw"] = {form == Form::raw ? 1.0 : 0.0};
  network.notes["erosion.stride"] = {static_cast<double>(stride)};
}

Surroundings::Surroundings(std::size_t rows, std::size_t columns, terrain::Border border)
    : border_(border), zeros_(columns) {
  for (terrain::Grid<double>& grid : grids_) grid = {rows, columns + 2 * stencil_margin};
}

void Surroundings::copy_row(const terrain::ErosionState& state, std::size_t row) {
  const auto columns = std::ssize(zeros_);
  for (std::size_t quantity = 0; quantity < quantities.size(); ++quantity) {
    const double* source = (state.*quantities[quantity]).row(row);
    double* copy = grids_[quantity].row(row) + stencil_margin;
    std::copy_n(source, columns, copy);
    for (const std::ptrdiff_t beyond :
         {-stencil_margin, std::ptrdiff_t{-1}, columns, columns + 1}) {
      copy[beyond] = source[inside(beyond, columns, border_)];
    }
  }
}

InputRow Surroundings::input(const Stencil& stencil, std::size_t index, std::size_t row) const {
  const std::size_t cell = index / quantities.size();
  const std::size_t quantity = index % quantities.size();
  const terrain::Grid<double>& grid = grids_[quantity];
  const CellOffset offset = stencil_cells[cell];
  const std::size_t source =
      inside(static_cast<std::ptrdiff_t>(row) + offset.rows, grid.rows(), border_);
  const bool is_relative = stencil.form == Form::relative && quantity == 0 && cell != 0;
  return {grid.row(source) + stencil_margin + offset.columns,
          is_relative ? grid.row(row) + stencil_margin : zeros_.data()};
}

}  // namespace evoterra::fitness
