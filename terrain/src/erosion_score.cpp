#include <algorithm>
#include <cmath>

#include "border.hpp"

namespace evoterra::terrain {
namespace {

/// The mean of `term` of the slope, over the cells that have data.
template <class Term>
double mean_over_slopes(GridSpan<double> heights, Border border, Term term) {
  double sum = 0;
  std::size_t count = 0;
  for (std::size_t row = 0; row < heights.rows; ++row) {
    const bool is_inner_row = row > 0 && row + 1 < heights.rows;
    for (std::size_t column = 0; column < heights.columns; ++column) {
      if (std::isnan(heights(row, column))) continue;
      double slope = 0;  // std::max keeps its first argument if the second is NaN.
      const std::size_t cell = row * heights.columns + column;
      const bool is_inner = is_inner_row && column > 0 && column + 1 < heights.columns;
      const auto neighbours =
          is_inner ? std::array{cell - 1, cell + 1, cell - heights.columns, cell + heights.columns}
                   : neighbours_of(heights, row, column, border);
#pragma GCC unroll 4
      for (const std::size_t other : neighbours) {
        slope = std::max(slope, std::abs(heights(row, column) - heights.cells[other]));
      }
      sum += term(slope);
      ++count;
    }
  }
  return count == 0 ? 0 : sum / static_cast<double>(count);
}

}  // namespace

double erosion_score(GridSpan<double> heights, Border border) {
  const double mean = mean_over_slopes(heights, border, [](double slope) { return slope; });
  if (mean == 0) return 0;
  return std::sqrt(mean_over_slopes(heights, border, [&](double slope) {
    const double deviation = slope / mean - 1;
    return deviation * deviation;
  }));
}

}  // namespace evoterra::terrain
