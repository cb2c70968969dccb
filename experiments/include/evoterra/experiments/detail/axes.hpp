#pragma once

#include <cstddef>
#include <set>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// The places of the swept keys that stay fixed while `axis` varies. A label of the sweep's `cases`
/// varies together with the keys that it sets.
std::vector<std::size_t> other_axes(const Results& results, std::size_t axis);

/// `axis`, and those that are not among its `other_axes`.
std::set<std::size_t> linked_axes(const Results& results, std::size_t axis);

/// The places of the swept keys that a table shows. A label of the sweep's `cases` stands for the
/// objects and long values that it sets; `for_programs`, only for those too long for a spreadsheet.
std::vector<std::size_t> shown_axes(const Results& results, bool for_programs = false);

}  // namespace evoterra::detail
