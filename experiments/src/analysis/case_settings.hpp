// What the analysis reads from a case's settings, since it loads no problem.
#pragma once

#include <optional>
#include <string>

#include "evoterra/experiments/detail/rows.hpp"

namespace evoterra::detail {

/// The number at a JSON pointer such as "/stop/fitness", if there is one.
std::optional<double> number_setting(const CaseRow& row, const std::string& pointer);

bool is_bbob(const CaseRow& row);

/// The problem's settings as JSON, but for its length and its instance.
std::string problem_family(const CaseRow& row);

}  // namespace evoterra::detail
