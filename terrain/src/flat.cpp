#include <algorithm>
#include <cmath>

#include "evoterra/terrain/slope.hpp"
#include "flat_kernel.hpp"

namespace evoterra::terrain {
namespace {

template <class T>
bool mark_cell_by_cell(GridSpan<T> heights, FlatTest<T> test, Mask& flat) {
  for (std::size_t row = 0; row < heights.rows; ++row) {
    const SobelRows<T> rows(heights, row);
    for (std::size_t column = 0; column < heights.columns; ++column) {
      if (test.square(rows.rise(column)) < test.limit) flat.set(row, column);
    }
  }
  return std::all_of(heights.cells, heights.cells + heights.size(),
                     [](T height) { return std::isfinite(height); });
}

template <class T>
bool mark_by_widest_kernel(GridSpan<T> heights, FlatTest<T> test, Mask& flat) {
  auto* mark = mark_cell_by_cell<T>;
  if (heights.columns * sizeof(T) > usual_bytes) mark = mark_flat_cells<T, usual_bytes>;
  if (heights.columns * sizeof(T) > wide_bytes && has_wide_vectors()) {
    mark = mark_flat_cells<T, wide_bytes>;
  }
  flat.reset(heights.rows, heights.columns);
  const bool finite = mark(heights, test, flat);
  if (!finite) flat.reset(heights.rows, heights.columns);
  return finite;
}

}  // namespace

bool mark_flat(GridSpan<double> heights, Spacing spacing, double max_slope_percent, Mask& flat) {
  return mark_by_widest_kernel(heights, flat_test_for<double>(spacing, max_slope_percent), flat);
}

bool mark_flat(GridSpan<float> heights, Spacing spacing, double max_slope_percent, Mask& flat) {
  return mark_by_widest_kernel(heights, flat_test_for<float>(spacing, max_slope_percent), flat);
}

}  // namespace evoterra::terrain
