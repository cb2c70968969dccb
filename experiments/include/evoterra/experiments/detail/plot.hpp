#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/case_selection.hpp"

namespace evoterra::detail {

/// The options of `evoterra plot` and of Python's `Results.plot`, as the user gave them.
struct PlotRequest {
  std::string kind;
  CaseChoice cases;
  std::vector<std::string> across, targets;
  std::optional<std::string> within, metric, better, against, x_scale, y_scale, dimensions, run;
  std::optional<std::int64_t> at_evaluations;
  bool exact = false;
  std::optional<double> alpha;
  std::optional<double> width, height;  ///< In millimetres.
};

std::vector<std::string> plot_kinds();

struct Plot {
  std::string text;
  std::string caption;  ///< What it shows.
};

/// Both throw InputError if the options do not fit each other or the results.
Plot plot_svg(const Results& results, const PlotRequest& request);

/// The figure's axes and marks, for another program to draw.
std::string plot_json(const Results& results, const PlotRequest& request);

}  // namespace evoterra::detail
