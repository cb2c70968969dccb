// Results in a few lines, for a terminal.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/tables.hpp"

namespace evoterra::cli {

/// A larger sweep shows only its first cases.
inline constexpr std::size_t max_cases_shown = 100;

/// Says how many cases are beyond `max_cases_shown`, if any.
std::string cases_not_shown(const detail::Results& results);

/// For each case, the mean and the standard error of each column of its runs.
std::string summary_by_case(const detail::Results& results);

/// How busy the workers were in the runs that have ended and those `under_way`, with advice if most
/// were idle. Empty if no case has workers.
std::string worker_lines(const detail::Results& results,
                         const std::vector<detail::RunUnderWay>& under_way = {});

}  // namespace evoterra::cli
