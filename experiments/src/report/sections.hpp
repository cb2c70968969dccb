// The parts of a report's data, each as JSON for the scripts in page/. Each has a limit on its
// size, so that the report of any sweep opens.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/samples.hpp"

namespace evoterra::detail {

struct RankedRun {
  std::size_t run = 0;
  std::size_t rank = 0;  ///< Within its case; 0 is the best.
};

/// The best run of each case, then the second best, and so on up to `count`. A section that has
/// room for only some of them so shows as many cases as it can.
std::vector<RankedRun> runs_by_rank(const Results& results, std::span<const std::size_t> cases,
                                    std::size_t count);

/// What the curves show: the first of `curve_quantities`.
std::vector<std::string> reported_quantities(const Results& results);

/// The quartiles of a case's histories, by generation and by evaluations.
std::string curves_json(const Results& results, const CaseRuns& runs);

/// The five numbers of a box plot, and its outliers.
std::string box_json(const std::vector<double>& values);

/// The Pareto fronts and the archives of some runs of these cases.
std::string individuals_json(const Results& results, std::span<const std::size_t> cases);

/// The models and the residuals of the best runs of these cases, if they are of symbolic
/// regression.
std::string formulas_json(const Results& results, std::span<const std::size_t> cases);

/// How busy a case's workers were, and the times of its evaluations; null if it has none.
std::string workers_json(const Results& results, std::size_t case_number);

/// The artifacts of the best runs of these cases.
std::string gallery_json(const Results& results, std::span<const std::size_t> cases);

/// How much the inaccessible areas of a case's runs overlap; null if fewer than two have one.
std::string overlap_json(const Results& results, const CaseRuns& runs);

}  // namespace evoterra::detail
