#pragma once

#include <array>
#include <cstddef>

#include "evoterra/terrain/erosion.hpp"

namespace evoterra::terrain {

/// The row or column that stands for `index` + `step`, which may lie outside. Beyond a closed
/// border lies a mirror image, so there is no difference in height and nothing flows.
inline std::size_t beside(std::size_t index, std::ptrdiff_t step, std::size_t count,
                          Border border) {
  const auto place = static_cast<std::ptrdiff_t>(index) + step;
  const auto size = static_cast<std::ptrdiff_t>(count);
  if (place >= 0 && place < size) return place;
  if (border == Border::wrap) return (place % size + size) % size;
  const std::ptrdiff_t folded = (place < 0 ? -1 - place : place) % (2 * size);
  return folded < size ? folded : 2 * size - 1 - folded;
}

/// Where a cell's four neighbours lie among a grid's cells: left, right, above and below.
inline std::array<std::size_t, 4> neighbours_of(GridSpan<double> grid, std::size_t row,
                                                std::size_t column, Border border) {
  return {row * grid.columns + beside(column, -1, grid.columns, border),
          row * grid.columns + beside(column, 1, grid.columns, border),
          beside(row, -1, grid.rows, border) * grid.columns + column,
          beside(row, 1, grid.rows, border) * grid.columns + column};
}

}  // namespace evoterra::terrain
