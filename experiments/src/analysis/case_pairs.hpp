// What the comparisons of cases and of methods share.
#pragma once

#include <cstddef>
#include <set>
#include <span>
#include <string>

#include "evoterra/experiments/detail/comparison.hpp"

namespace evoterra::detail {

/// The places in the selection that --baseline names. Throws InputError if there is none.
std::set<std::size_t> baseline_groups(const Results& results, const CaseSelection& selection,
                                      const std::string& baseline);

/// Fills in the figures of one pair from the values of its runs, and returns the lean of its test.
double test_pair(std::span<const double> first, std::span<const double> second, bool paired,
                 ComparedPair& pair);

/// "best_fitness after 100 evaluations"
std::string measure_text(const Measure& measure);

}  // namespace evoterra::detail
