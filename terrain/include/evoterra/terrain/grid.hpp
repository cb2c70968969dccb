#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "evoterra/terrain/detail/aligned_allocator.hpp"

namespace evoterra::terrain {

/// The most cells that a view, a generated terrain or a raster file may have: room for 16385².
inline constexpr std::size_t max_cells = 300'000'000;

/// Throws InputError unless `rows` by `columns` makes from 1 to `max_cells` cells.
void check_size(std::size_t rows, std::size_t columns);

/// Cells in memory that someone else owns, row after row with no gaps.
template <class T>
struct GridSpan {
  const T* cells = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;

  std::size_t size() const { return rows * columns; }
  const T* row(std::size_t index) const { return cells + index * columns; }
  const T& operator()(std::size_t row, std::size_t column) const {
    return cells[row * columns + column];
  }
};

/// A rectangle of cells, row after row. Columns run along x, and rows along y.
template <class T>
class Grid {
 public:
  Grid() = default;
  Grid(std::size_t rows, std::size_t columns, T value = {})
      : rows_(rows), columns_(columns), cells_(rows * columns, value) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::size_t size() const { return cells_.size(); }

  std::span<T> cells() { return cells_; }
  std::span<const T> cells() const { return cells_; }
  T* row(std::size_t index) { return cells_.data() + index * columns_; }
  const T* row(std::size_t index) const { return cells_.data() + index * columns_; }
  T& operator()(std::size_t row, std::size_t column) { return cells_[row * columns_ + column]; }
  const T& operator()(std::size_t row, std::size_t column) const {
    return cells_[row * columns_ + column];
  }

  operator GridSpan<T>() const { return {cells_.data(), rows_, columns_}; }
  bool operator==(const Grid&) const = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<T, detail::AlignedAllocator<T>> cells_;
};

using HeightMap = Grid<double>;

/// The distance from one column to the next (x), and from one row to the next (y).
struct Spacing {
  double x = 1;
  double y = 1;

  bool operator==(const Spacing&) const = default;
};

}  // namespace evoterra::terrain
