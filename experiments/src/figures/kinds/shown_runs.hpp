// A front or an archive is that of one run.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "figures/kinds/kinds.hpp"

namespace evoterra::detail {

struct ShownRun {
  std::size_t group = 0;
  CaseRow about;
  std::vector<Member> members;  ///< Never empty.
};

struct ShownRuns {
  std::vector<ShownRun> runs;
  std::string description;  ///< Of how they were chosen.
};

/// The run that --run names, or else each case's median run by --metric, by the first of `metrics`
/// that the results have, or by its fitness. Throws InputError if none has members in `table`.
ShownRuns shown_runs(const Results& results, const PlottedCases& cases, const PlotRequest& request,
                     const std::string& table, const std::vector<std::string>& metrics);

/// The two that --dimensions names, of `count`; by default the first two. Throws InputError.
std::array<std::size_t, 2> shown_dimensions(const PlotRequest& request, std::size_t count);

}  // namespace evoterra::detail
