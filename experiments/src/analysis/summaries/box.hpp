#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace evoterra::detail {

/// Tukey's box plot of the finite values.
struct BoxSummary {
  std::size_t count = 0, infinite = 0;
  /// The quartiles, between the last values within 1.5 lengths of the box. NaN without values.
  std::array<double, 5> five{};
  std::vector<double> outliers;  ///< Up to 30, with the extremes.
};

BoxSummary box_summary(const std::vector<double>& values);

}  // namespace evoterra::detail
