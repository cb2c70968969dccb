// The kinds of figure, and what they share.
#pragma once

#include <cstddef>
#include <string>

#include "analysis/method_grid.hpp"
#include "evoterra/experiments/detail/plot.hpp"
#include "evoterra/experiments/detail/samples.hpp"
#include "figures/figure.hpp"

namespace evoterra::detail {

Figure convergence_figure(const Results& results, const PlotRequest& request);
Figure ecdf_figure(const Results& results, const PlotRequest& request);
Figure box_figure(const Results& results, const PlotRequest& request);
Figure front_figure(const Results& results, const PlotRequest& request);
Figure archive_figure(const Results& results, const PlotRequest& request);
Figure ranks_figure(const Results& results, const PlotRequest& request);

/// The cases that a figure shows.
struct PlottedCases {
  CaseSelection selection;
  MethodGrid grid;

  PlottedCases(const Results& results, const PlotRequest& request, bool needs_methods = false);

  std::size_t size() const { return selection.groups.size(); }
  std::size_t problem(std::size_t group) const { return grid.problems.of_group[group]; }
  std::size_t method(std::size_t group) const { return grid.methods.of_group[group]; }
  const std::string& method_name(std::size_t group) const {
    return grid.methods.names[method(group)];
  }

  /// Of the problem and the method.
  std::string title(std::size_t group) const;
};

Measure plotted_measure(const PlotRequest& request);

/// A figure with an empty panel for each title, of a size that suits their number. Throws
/// InputError if there are too many.
Figure figure_with(const std::vector<std::string>& titles);

/// A mark for each method, if there are several. Throws InputError if there are too many.
std::vector<Mark> method_legend(const PlottedCases& cases, Mark::Shape shape);

/// Leaves the labels that all panels have in common to the outer ones.
void share_labels(Figure& figure);

/// Drops the points that are not finite, and gives the panel scales that hold the others. The scale
/// of x is linear or logarithmic as asked.
void fit_scales(Panel& panel, const std::optional<std::string>& x_kind,
                const std::optional<std::string>& y_kind, bool x_is_tight);

/// A metric's name as a label: "best fitness".
std::string metric_label(std::string metric);

/// "5 runs", "1 run"
std::string counted(std::size_t count, std::string_view noun);

}  // namespace evoterra::detail
