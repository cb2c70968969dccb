// A sweep seen as methods that are run on problems. docs/benchmarking.md gives the rules.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/case_selection.hpp"

namespace evoterra::detail {

/// What the user has said of the axes.
struct AxisRoles {
  std::vector<std::size_t> across;    ///< These tell problems apart.
  std::optional<std::size_t> within;  ///< This alone tells methods apart.
  bool needs_methods = false;         ///< If no axis would, all but `across` do.
};

/// The combinations of values that some axes take.
struct AxisValues {
  std::vector<std::size_t> axes;
  std::vector<std::string> names;     ///< Such as "function 15, length 10". Without axes, empty.
  std::vector<std::size_t> of_group;  ///< For each group of the selection, a place in `names`.
};

struct MethodGrid {
  AxisValues problems, methods;
};

MethodGrid method_grid(const Results& results, const CaseSelection& selection,
                       const AxisRoles& roles);

AxisValues axis_values(const Results& results, const CaseSelection& selection,
                       std::vector<std::size_t> axes);

/// "problem.function and problem.length"
std::string axis_list(const SweepPlan& plan, const std::vector<std::size_t>& axes);

}  // namespace evoterra::detail
