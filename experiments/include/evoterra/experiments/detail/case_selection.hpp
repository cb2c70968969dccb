// Which cases an analysis takes, and which of them it takes together.
#pragma once

#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// The options --where and --pool, as the user gave them.
struct CaseChoice {
  std::vector<std::string> where;  ///< AXIS=VALUE, or several values with commas between them.
  std::vector<std::string> pool;   ///< Axes whose values count as further repeats.
};

/// Cases whose runs are taken together, in rising order. The first stands for them all.
using CaseGroup = std::vector<std::size_t>;

struct CaseSelection {
  std::vector<CaseGroup> groups;
  std::set<std::size_t> pooled;  ///< The places of the swept keys that vary within a group.
};

/// Throws InputError if no case is left.
CaseSelection select_cases(const Results& results, const CaseChoice& choice);

/// Each of these cases on its own.
CaseSelection single_cases(std::span<const std::size_t> cases);

/// The cases that AXIS=VALUE names. Throws InputError, which names `option`, if there is none.
std::set<std::size_t> cases_with(const Results& results, std::string_view option,
                                 const std::string& setting);

/// The parts of a list with commas between them.
std::vector<std::string> comma_separated(const std::string& text);

/// The places of the swept keys that these words name. A word may be a list.
std::vector<std::size_t> find_axes(const SweepPlan& plan, const std::vector<std::string>& words);

}  // namespace evoterra::detail
