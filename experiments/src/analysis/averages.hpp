#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "evoterra/experiments/detail/rows.hpp"

namespace evoterra::detail {

/// In rising order, without NaNs.
inline std::vector<double> sorted_sample(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::sort(values.begin(), values.end());
  return values;
}

/// Interpolates as NumPy and R do by default. NaN if there are no values.
inline double quantile(std::span<const double> sorted, double share) {
  if (sorted.empty()) return no_value;
  const double place = share * static_cast<double>(sorted.size() - 1);
  const double low = sorted[static_cast<std::size_t>(place)];
  const double high = sorted[static_cast<std::size_t>(std::ceil(place))];
  if (low == high || std::isinf(low)) return low;
  return low + (high - low) * (place - std::floor(place));
}

struct MeanAndError {
  double mean = no_value;
  double error = no_value;  ///< The standard error of the mean.
};

/// Of the finite values, by Welford's method.
inline MeanAndError mean_and_error(std::span<const double> values) {
  double count = 0, mean = 0, squares = 0;
  for (const double value : values) {
    if (!std::isfinite(value)) continue;
    const double step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
  }
  if (count == 0) return {};
  return {mean, count > 1 ? std::sqrt(squares / (count - 1) / count) : no_value};
}

}  // namespace evoterra::detail
