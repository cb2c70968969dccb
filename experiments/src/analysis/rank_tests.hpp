// Two-sided tests, which choose their method as SciPy does by default. No value may be NaN.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace evoterra::detail {

struct RankTest {
  double statistic = 0;
  double p = 1;
  double lean = 0;  ///< Above 0 if the first sample tends to be the higher.
};

/// The statistic is the U of `a`. Neither sample may be empty.
RankTest mann_whitney(std::span<const double> a, std::span<const double> b);

/// For pairs (a[i], b[i]); equal ones are dropped. The statistic is the smaller sum of ranks.
RankTest wilcoxon(std::span<const double> a, std::span<const double> b);

struct FriedmanTest {
  std::vector<std::vector<double>> ranks;  ///< Within each block, from 1 for the lowest value.
  std::vector<double> mean_ranks;
  double statistic = 0;  ///< Chi-square, with the correction for ties.
  double p = 1;
};

/// Each block holds a value for each of two treatments or more.
FriedmanTest friedman(const std::vector<std::vector<double>>& blocks);

/// For the difference of two of Friedman's mean ranks. The statistic is Demšar's z.
RankTest mean_rank_test(double difference, std::size_t treatments, std::size_t blocks);

/// The p-values, corrected for their number by Holm's method.
std::vector<double> holm(std::span<const double> p_values);

}  // namespace evoterra::detail
