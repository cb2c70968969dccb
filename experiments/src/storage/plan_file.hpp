// The plan of an unfinished sweep, which lies among its parts: a frame for the SweepPlan, and one
// for each case that it stores.
#pragma once

#include <optional>

#include "evoterra/experiments/detail/results.hpp"
#include "storage/files.hpp"

namespace evoterra::detail {

void write_plan(TemporaryFile& temporary, const SweepDefinition& definition);

/// Nothing if the file is damaged.
std::optional<SweepDefinition> read_plan(OpenFile file);

}  // namespace evoterra::detail
