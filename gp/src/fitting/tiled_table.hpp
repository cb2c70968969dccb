#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "evaluation/buffer.hpp"
#include "kernels/fitting.hpp"

namespace evoterra::gp::detail {

/// The rows that go through a program together.
inline constexpr std::size_t tile_rows = 128;

/// From one array of a tile to the next. The extra line spreads them over the cache's sets.
inline constexpr std::size_t tile_stride = tile_rows + Buffer::alignment / sizeof(double);

/// The inputs and then the targets, a tile of rows at a time. Copies of the first row fill the last
/// tile to a multiple of `sum_lanes`.
class TiledTable {
 public:
  TiledTable(std::vector<std::span<const double>> columns, std::span<const double> targets)
      : rows_(targets.size()), inputs_(columns.size()) {
    columns.push_back(targets);
    values_ = storage_.reserve<double>(tiles() * columns.size() * tile_rows);
    double* next = values_;
    for (std::size_t first = 0; first < rows_; first += tile_rows) {
      for (const std::span<const double> column : columns) {
        for (std::size_t row = first; row < first + tile_rows; ++row) {
          *next++ = column[row < rows_ ? row : 0];
        }
      }
    }
  }

  std::size_t rows() const { return rows_; }
  std::size_t inputs() const { return inputs_; }
  std::size_t tiles() const { return (rows_ + tile_rows - 1) / tile_rows; }

  /// Its columns lie `tile_rows` apart.
  const double* tile(std::size_t index) const {
    return values_ + index * (inputs_ + 1) * tile_rows;
  }

  std::size_t rows_in(std::size_t index) const {
    constexpr std::size_t lanes = kernels::sum_lanes;
    return std::min(tile_rows, (rows_ - index * tile_rows + lanes - 1) / lanes * lanes);
  }

 private:
  std::size_t rows_;
  std::size_t inputs_;
  Buffer storage_;
  double* values_ = nullptr;
};

}  // namespace evoterra::gp::detail
