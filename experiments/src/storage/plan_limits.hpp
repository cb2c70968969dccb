#pragma once

#include "evoterra/experiments/detail/rows.hpp"
#include "experiment_file/common_settings.hpp"

namespace evoterra::detail {

/// Whether an experiment could have given this plan, which was read from a file. Readers divide by
/// its numbers, and set memory aside for each run.
inline bool is_within_limits(const SweepPlan& plan) {
  return plan.case_count() > 0 && plan.repeats > 0 &&
         plan.repeats <= max_runs / plan.case_count() && plan.record.every > 0 &&
         plan.shard.index < plan.shard.count && plan.shard.count <= max_runs &&
         (plan.absent_cases.empty() || plan.absent_cases.size() == plan.case_count());
}

}  // namespace evoterra::detail
