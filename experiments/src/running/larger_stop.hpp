#pragma once

#include <vector>

#include "storage/output.hpp"

namespace evoterra::detail {

/// Which cases of `contents` those of `next` go on from: the ones that an unfinished sweep has
/// planned already and, with `extend`, all that differ only by a smaller stop.
std::vector<ExtendedCase> extended_cases(const OutputContents& contents,
                                         const SweepDefinition& next, bool extend);

}  // namespace evoterra::detail
