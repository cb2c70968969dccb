// Results in a few lines, for a terminal.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::cli {

/// A larger sweep shows only its first cases.
inline constexpr std::size_t max_cases_shown = 100;

using TextRows = std::vector<std::vector<std::string>>;

/// In columns, a line for each row.
std::string aligned(const TextRows& rows);

/// The heading and the first cells of a table by case: its number and its swept values.
TextRows case_cells(const detail::Results& results);

/// Says how many cases `case_cells` has left out, if any.
std::string cases_not_shown(const detail::Results& results);

/// For each case, the mean and the standard error of each column of its runs.
std::string summary_by_case(const detail::Results& results);

/// The runs of the shard that are in this state: "3, 5-9", cut short if there are many.
std::string runs_in_state(const detail::Results& results, detail::RunState state);

}  // namespace evoterra::cli
