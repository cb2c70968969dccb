// How many evaluations runs take to reach a fitness (Hansen et al., COCO: Performance Assessment).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/samples.hpp"

namespace evoterra::detail {

/// Of a case's runs that are done, to one target.
struct RunningTimes {
  std::vector<double> times;  ///< Infinite for a run that missed the target.
  std::size_t successes = 0;
  double spent = 0;  ///< By all runs, each until it reached the target or ended.

  /// The expected running time of restarting until success. NaN if there are no runs.
  double expected() const { return spent / static_cast<double>(successes); }
};

struct TargetTimes {
  std::vector<RunningTimes> targets;
  std::size_t inexact_runs = 0;  ///< Whose times are those of their recorded generations.
};

/// With a budget, each run counts as if it had ended after that many evaluations.
TargetTimes running_times(const CaseRuns& runs, std::span<const double> targets,
                          std::optional<std::int64_t> budget);

/// A sentence on the runs that have no exact times, behind a space; empty if there are none.
std::string inexact_remark(std::size_t runs);

/// The 51 from 100 down to 1e-8, five to a decade.
std::vector<double> coco_targets();

/// Numbers with commas between them, or the word "coco". Throws InputError.
std::vector<double> parse_targets(const std::vector<std::string>& words);

}  // namespace evoterra::detail
