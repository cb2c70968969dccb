#include "analysis/summaries/box.hpp"

#include "analysis/averages.hpp"
#include "analysis/summaries/spread.hpp"

namespace evoterra::detail {

BoxSummary box_summary(const std::vector<double>& values) {
  constexpr std::size_t max_outliers = 30;
  std::vector<double> sample = sorted_sample(values);
  const auto infinite = std::erase_if(sample, [](double value) { return std::isinf(value); });
  const double q1 = quantile(sample, 0.25), q3 = quantile(sample, 0.75);
  double low = q1, high = q3;
  std::vector<double> outliers;
  for (const double value : sample) {
    if (std::max(q1 - value, value - q3) > 1.5 * (q3 - q1)) {
      outliers.push_back(value);
    } else {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  BoxSummary box{sample.size(), infinite, {low, q1, quantile(sample, 0.5), q3, high}};
  for (const std::size_t i : spread_over(outliers.size(), max_outliers)) {
    box.outliers.push_back(outliers[i]);
  }
  return box;
}

}  // namespace evoterra::detail
