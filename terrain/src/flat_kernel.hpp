// The slope test, on vectors of cells, straight into a bit mask.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "evoterra/terrain/mask.hpp"
#include "lanes.hpp"
#include "sobel.hpp"

namespace evoterra::terrain {

/// Compares squares, which saves a square root for each cell. A rise that overflows is not flat.
template <class T>
struct FlatTest {
  template <class Value>
  Value square(const Rise<Value>& rise) const {
    const Value x = rise.x * scale_x;
    const Value y = rise.y * scale_y;
    return x * x + y * y;
  }

  T scale_x;
  T scale_y;
  T limit;  ///< A cell is flat if its square is below this.
};

template <class T>
FlatTest<T> flat_test_for(Spacing spacing, double max_slope_percent) {
  const auto narrow = [](double value) {
    return static_cast<T>(std::min<double>(value, std::numeric_limits<T>::max()));
  };
  // A power of two brings the limit near 1 without rounding. So the squares that matter neither
  // overflow nor vanish, and whole heights that lie exactly on the limit are judged exactly.
  const double limit = std::max(8 * spacing.x * max_slope_percent / 100, 0.0);
  const double scale = std::isnormal(limit) ? narrow(std::ldexp(1.0, -std::ilogb(limit))) : 1;
  return {narrow(scale), narrow(scale * (spacing.x / spacing.y)),
          narrow((limit * scale) * (limit * scale))};
}

/// Sets the flat cells' bits in a clear mask, for rows that are longer than one vector. Returns
/// whether all heights are finite.
///
/// It walks down strips of one vector's width, so that each row is read once for the three that
/// need it, and in bands of rows, which stay in the first-level cache from one strip to the next.
template <class T, std::size_t Bytes>
[[gnu::flatten]] bool mark_flat_cells(GridSpan<T> heights, FlatTest<T> test, Mask& flat) {
  using L = Lanes<T, Bytes>;
  using Vector = typename L::Vector;
  constexpr std::size_t band = 8;
  const std::size_t words_in_row = flat.words_in_row();
  const std::size_t last = heights.columns - L::count;
  const Vector zero{};
  Vector faults{};  // 0, until a height that is not finite makes it NaN.

  for (std::size_t top = 0; top < heights.rows; top += band) {
    const std::size_t end = std::min(top + band, heights.rows);
    // Leaves out the first `overlap` cells of each vector, which the strip before has marked.
    const auto mark_strip = [&](std::size_t column, std::size_t overlap, auto left, auto right) {
      const auto triple = [&](std::size_t row) {
        const T* cells = heights.row(row) + column;
        return Triple<Vector>{left(cells), L::load(cells), right(cells)};
      };
      Triple<Vector> above = triple(top == 0 ? top : top - 1);
      Triple<Vector> middle = triple(top);
      const std::size_t first = column + overlap;
      std::uint64_t* words = flat.words(top) + first / 64;
      for (std::size_t row = top; row < end; ++row) {
        const Triple<Vector> below = triple(std::min(row + 1, heights.rows - 1));
        const Vector square = test.square(sobel_rise(above, middle, below));
        const std::uint64_t bits = L::less(square, zero + test.limit) >> overlap;
        words[(row - top) * words_in_row] |= bits << (first % 64);
        faults += middle.centre * zero;
        above = std::exchange(middle, below);
      }
    };
    const auto before = [](const T* cells) { return L::load(cells - 1); };
    const auto after = [](const T* cells) { return L::load(cells + 1); };
    const auto before_first = [](const T* cells) {
      return L::template shifted<-1>(L::load(cells));
    };
    const auto after_last = [](const T* cells) { return L::template shifted<1>(L::load(cells)); };

    mark_strip(0, 0, before_first, after);
    std::size_t column = L::count;
    for (; column < last; column += L::count) mark_strip(column, 0, before, after);
    mark_strip(last, column - last, before, after_last);
  }
  return L::less(faults, zero + 1) == (1U << L::count) - 1;
}

extern template bool mark_flat_cells<double, wide_bytes>(GridSpan<double>, FlatTest<double>, Mask&);
extern template bool mark_flat_cells<float, wide_bytes>(GridSpan<float>, FlatTest<float>, Mask&);

}  // namespace evoterra::terrain
