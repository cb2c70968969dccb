#include <algorithm>
#include <cmath>

#include "evoterra/terrain/slope.hpp"
#include "flat_kernel.hpp"

namespace evoterra::terrain {
namespace {

template <class T>
bool mark_short_row(const SobelRows<T>& rows, const FlatTest<T>& test, std::uint64_t* words) {
  for (std::size_t column = 0; column < rows.columns; ++column) {
    if (test.square(rows.rise(column)) < test.limit) *words |= 1U << column;
  }
  return false;
}

template <class T>
bool mark_rows(GridSpan<T> heights, const FlatTest<T>& test, Mask& flat) {
  auto* mark_row = mark_short_row<T>;
  if (heights.columns * sizeof(T) > usual_bytes) mark_row = mark_flat_row<T, usual_bytes>;
  if (heights.columns * sizeof(T) > wide_bytes && has_wide_vectors()) {
    mark_row = mark_flat_row<T, wide_bytes>;
  }
  const auto is_finite = [](T height) { return std::isfinite(height); };

  flat.reset(heights.rows, heights.columns);
  for (std::size_t row = 0; row < heights.rows; ++row) {
    const bool surely_finite = mark_row(SobelRows<T>(heights, row), test, flat.words(row));
    if (!surely_finite && !std::all_of(heights.row(row), heights.row(row + 1), is_finite)) {
      flat.reset(heights.rows, heights.columns);
      return false;
    }
  }
  return true;
}

}  // namespace

bool mark_flat(GridSpan<double> heights, Spacing spacing, double max_slope_percent, Mask& flat) {
  return mark_rows(heights, flat_test_for<double>(spacing, max_slope_percent), flat);
}

bool mark_flat(GridSpan<float> heights, Spacing spacing, double max_slope_percent, Mask& flat) {
  return mark_rows(heights, flat_test_for<float>(spacing, max_slope_percent), flat);
}

}  // namespace evoterra::terrain
