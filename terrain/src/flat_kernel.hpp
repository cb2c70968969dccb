// The slope test, on vectors of cells, straight into a bit mask.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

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

/// Marks a row that is longer than one vector. Returns true if it is sure that the row's heights
/// are finite, which it learns from their sum.
template <class T, std::size_t Bytes>
[[gnu::flatten]] bool mark_flat_row(const SobelRows<T>& source, const FlatTest<T>& flat_test,
                                    std::uint64_t* words) {
  using L = Lanes<T, Bytes>;
  const SobelRows<T> rows = source;  // Copies, which no store to `words` can change.
  const FlatTest<T> test = flat_test;
  const typename L::Vector zero{};
  typename L::Vector sum{};
  const auto at = [](std::size_t column) {
    return [column](const T* row) { return L::load(row + column); };
  };
  const auto mark = [&](auto left, auto centre, auto right) {
    sum += centre(rows.middle);
    return L::less(test.square(rows.rise(left, centre, right)), zero + test.limit);
  };

  const std::size_t last = rows.columns - L::count;
  const auto before_first = [](const T* row) { return L::template shifted<-1>(L::load(row)); };
  const auto after_last = [&](const T* row) { return L::template shifted<1>(L::load(row + last)); };

  std::uint64_t word = mark(before_first, at(0), at(1));
  std::size_t column = L::count;
  for (; column < last; column += L::count) {
    word |= mark(at(column - 1), at(column), at(column + 1)) << (column % 64);
    if ((column + L::count) % 64 == 0) *words++ = std::exchange(word, 0);
  }
  // The last vector ends with the row, and so may overlap the one before.
  *words = word | (mark(at(last - 1), at(last), after_last) >> (column - last) << (column % 64));
  return L::less(sum * zero, zero + 1) == (1U << L::count) - 1;
}

extern template bool mark_flat_row<double, wide_bytes>(const SobelRows<double>&,
                                                       const FlatTest<double>&, std::uint64_t*);
extern template bool mark_flat_row<float, wide_bytes>(const SobelRows<float>&,
                                                      const FlatTest<float>&, std::uint64_t*);

}  // namespace evoterra::terrain
