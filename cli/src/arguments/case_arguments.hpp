#pragma once

#include "command_line.hpp"
#include "evoterra/experiments/detail/case_selection.hpp"

namespace evoterra::cli {

inline void declare_where(CommandLine& line, std::vector<std::string>& where) {
  line.option("where", "AXIS=VALUE", where,
              "Only the cases with this value, or with one of several between commas");
}

inline void declare_cases(CommandLine& line, detail::CaseChoice& cases) {
  declare_where(line, cases.where);
  line.option("pool", "AXIS", cases.pool, "Take the runs of all values of this axis together");
}

}  // namespace evoterra::cli
