#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/samples.hpp"

namespace evoterra::detail {

struct ComparisonOptions {
  Measure measure;
  std::optional<std::string> baseline;  ///< A case's number, or AXIS=VALUE.
  std::optional<std::string> within;    ///< Only cases that differ in this axis alone.
  bool paired = false;
  double alpha = 0.05;
  Better better = Better::unknown;  ///< If unknown, it follows from the metric where it can.
  CaseChoice cases;
  std::vector<std::string> across;  ///< For ranks: axes that tell problems apart.
};

struct ComparedCase {
  std::string name;
  std::vector<double> values;  ///< One for each repeat; NaN where there is none.
  std::size_t count = 0;       ///< Of the values that are not NaN.
  std::size_t failed = 0, missing = 0;
  std::size_t misses = 0;  ///< Runs that rank last because they missed the target.
  double median = no_value;
  Better better = Better::unknown;
};

/// Its figures are NaN if there were no runs to compare.
struct ComparedPair {
  std::size_t a = 0, b = 0;
  double u = no_value, a12 = no_value;
  double w = no_value;  ///< Wilcoxon's statistic, if the test is paired.
  double p = no_value, p_holm = no_value;
  std::optional<std::size_t> higher;  ///< The case with the higher values, if the data tell.
  std::optional<std::size_t> better;  ///< Likewise, if it is also known what is better.
};

struct Comparison {
  ComparisonOptions options;
  std::map<std::size_t, ComparedCase> cases;
  std::vector<ComparedPair> pairs;
};

/// Throws InputError if the options do not fit the results.
Comparison compare_cases(const Results& results, const ComparisonOptions& options);

std::string comparison_text(const Comparison& comparison);
std::string comparison_json(const Comparison& comparison);

}  // namespace evoterra::detail
