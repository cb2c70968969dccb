#include <fmt/core.h>

#include <algorithm>

#include "analysis/case_pairs.hpp"
#include "analysis/summaries/box.hpp"
#include "evoterra/io/error.hpp"
#include "figures/kinds/kinds.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t max_boxes = 60;
constexpr double box_pitch = 15, max_box_name = 110;

void add_box(Panel& panel, const BoxSummary& box, std::size_t method, const std::string& name) {
  if (box.count == 0) return;
  const auto y = static_cast<double>(method);
  const double top = y - 0.3, bottom = y + 0.3;
  const auto& [low, q1, median, q3, high] = box.five;
  const std::string colour = series_style(method).colour;
  const std::vector<FigurePoint> outline{
      {q1, top}, {q3, top}, {q3, bottom}, {q1, bottom}, {q1, top}};
  Mark outliers{Mark::Shape::dots, {}, {.colour = colour, .opacity = 0.7}};
  for (const double value : box.outliers) outliers.points.push_back({value, y});
  panel.marks.insert(panel.marks.end(),
                     {{Mark::Shape::area, outline, {.colour = colour, .opacity = 0.35}},
                      {Mark::Shape::line, outline, {.colour = colour}},
                      {Mark::Shape::line, {{low, y}, {q1, y}}, {.colour = colour}},
                      {Mark::Shape::line, {{q3, y}, {high, y}}, {.colour = colour}},
                      {Mark::Shape::line, {{median, top}, {median, bottom}}, {.width = 1.3}, name},
                      outliers});
}

/// The first method is at the top.
Scale name_scale(const std::vector<std::string>& names) {
  Scale scale{.low = static_cast<double>(names.size()) - 0.4, .high = -0.6, .has_names = true};
  for (std::size_t i = 0; i < names.size(); ++i) {
    scale.ticks.push_back({static_cast<double>(i), names[i]});
  }
  return scale;
}

}  // namespace

Figure box_figure(const Results& results, const PlotRequest& request) {
  Measure measure = plotted_measure(request);
  measure.up_to_target = true;
  require_measure(results, measure);
  const PlottedCases cases(results, request, true);
  const std::vector<std::string>& names = cases.grid.methods.names;
  if (names.size() > max_boxes) {
    throw InputError(
        fmt::format("a panel would have {} boxes, and may have {}; choose some by "
                    "--where or --within",
                    names.size(), max_boxes));
  }
  Figure figure = figure_with(cases.grid.problems.names);
  std::vector<std::vector<std::size_t>> infinite(figure.panels.size(),
                                                 std::vector<std::size_t>(names.size()));
  for (std::size_t group = 0; group < cases.size(); ++group) {
    const BoxSummary box =
        box_summary(CaseRuns(results, cases.selection.groups[group]).values(measure));
    add_box(figure.panels[cases.problem(group)], box, cases.method(group),
            cases.method_name(group));
    infinite[cases.problem(group)][cases.method(group)] = box.infinite;
  }

  bool has_infinite = false;
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    Panel& panel = figure.panels[i];
    panel.x.label = metric_label(measure.metric);
    fit_scales(panel, request.x_scale, "linear", false);
    std::vector<std::string> own =
        i % figure.columns == 0 ? names : std::vector<std::string>(names.size());
    for (std::size_t k = 0; k < own.size(); ++k) {
      own[k] = fitted_text(own[k], max_box_name);
      if (infinite[i][k] == 0) continue;
      own[k] += fmt::format(" ({} ∞)", infinite[i][k]);
      has_infinite = true;
    }
    panel.y = name_scale(own);
  }
  share_labels(figure);
  const std::size_t rows = (figure.panels.size() + figure.columns - 1) / figure.columns;
  figure.height =
      14 + static_cast<double>(rows) * (30 + box_pitch * static_cast<double>(names.size()));
  figure.caption = fmt::format(
      "{}: a box spans the quartiles of the runs, with a bar at the median. Whiskers reach the "
      "last "
      "value within 1.5 lengths of the box, and dots lie beyond.{}",
      measure_text(measure),
      has_infinite ? " Runs that missed the target, or have no finite value, are counted as ∞."
                   : "");
  return figure;
}

}  // namespace evoterra::detail
