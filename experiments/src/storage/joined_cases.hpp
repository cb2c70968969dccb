#pragma once

#include <vector>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// `whole`, with the cases that it does not store taken from any of `others` that does.
SweepDefinition with_cases_of(const SweepDefinition& whole,
                              const std::vector<const SweepDefinition*>& others);

}  // namespace evoterra::detail
