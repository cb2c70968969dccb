// Several methods over many problems (Demšar, Statistical Comparisons of Classifiers over Multiple
// Data Sets).
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/comparison.hpp"

namespace evoterra::detail {

/// On how many problems one method is better than another, alike, or worse.
struct WinCounts {
  std::size_t wins = 0, ties = 0, losses = 0;
};

struct RankedMethod {
  std::string name;
  double mean_rank = 0;
  std::vector<double> medians, ranks;  ///< For each problem.
};

struct RankedPair {
  std::size_t a = 0, b = 0;
  WinCounts by_test, by_median;  ///< Of `a`.
  double z = 0, p = 1, p_holm = 1;
  std::optional<std::size_t> better;  ///< If the data tell.
};

struct RankComparison {
  ComparisonOptions options;
  std::string problem_axes, method_axes;  ///< In words.
  std::vector<std::string> problems;
  std::vector<std::string> left_out;  ///< The problems on which a method has no value.
  std::vector<RankedMethod> methods;
  double chi_square = 0, p = 1;  ///< Of Friedman's test.
  std::vector<RankedPair> pairs;

  /// The places of the methods, the best first.
  std::vector<std::size_t> order() const;
};

/// Throws InputError if the options do not fit the results.
RankComparison compare_ranks(const Results& results, const ComparisonOptions& options);

std::string rank_comparison_text(const RankComparison& comparison);
std::string rank_comparison_json(const RankComparison& comparison);

}  // namespace evoterra::detail
