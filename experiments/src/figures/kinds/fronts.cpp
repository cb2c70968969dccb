#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/summaries/individuals.hpp"
#include "evoterra/io/error.hpp"
#include "figures/kinds/shown_runs.hpp"

namespace evoterra::detail {
namespace {

void add_front_dots(Panel& panel, const std::vector<std::vector<double>>& points,
                    std::array<std::size_t, 2> shown, Mark dots) {
  for (const std::vector<double>& point : points) {
    dots.points.push_back({point[shown[0]], point[shown[1]]});
  }
  dots.style.opacity = 0.75;
  panel.marks.push_back(std::move(dots));
  panel.x.label = fmt::format("objective {}", shown[0]);
  panel.y.label = fmt::format("objective {}", shown[1]);
}

/// Parallel coordinates: a line for each member, through its objectives.
void add_front_lines(Panel& panel, const std::vector<std::vector<double>>& points,
                     const std::string& colour) {
  for (const std::vector<double>& point : points) {
    Mark line{Mark::Shape::line, {}, {.colour = colour, .width = 0.5, .opacity = 0.4}};
    for (std::size_t k = 0; k < point.size(); ++k) {
      line.points.push_back({static_cast<double>(k), point[k]});
    }
    panel.marks.push_back(std::move(line));
  }
  panel.x.label = "objective";
  panel.y.label = "value";
}

Scale objective_scale(std::size_t count) {
  Scale scale{"objective", false, 0, static_cast<double>(count - 1), {}, true};
  for (std::size_t k = 0; k < count; k += (count + 19) / 20) {
    scale.ticks.push_back({static_cast<double>(k), std::to_string(k)});
  }
  return scale;
}

/// So that the methods on one problem can be compared, unless one would flatten the others.
void share_value_scale(const std::vector<Panel*>& panels) {
  std::vector<double> ends;
  for (const Panel* panel : panels) ends.insert(ends.end(), {panel->y.low, panel->y.high});
  const auto [low, high] = std::ranges::minmax(ends);
  for (const Panel* panel : panels) {
    if (high - low > 10 * (panel->y.high - panel->y.low)) return;
  }
  for (Panel* panel : panels) {
    if (!panel->y.is_log) panel->y = linear_scale(ends, panel->y.label, true);
  }
}

}  // namespace

Figure front_figure(const Results& results, const PlotRequest& request) {
  const PlottedCases cases(results, request);
  const ShownRuns shown = shown_runs(results, cases, request, "front", {"hypervolume", "igd_plus"});
  const auto objectives = [](const ShownRun& run) {
    return run.members[0].score.objectives.size();
  };
  const auto has_lines = [&](const ShownRun& run) {
    return objectives(run) > 2 && !request.dimensions;
  };

  // Dots of several methods share a panel, but lines would hide each other.
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> panel_of;
  std::vector<std::string> titles;
  std::vector<std::size_t> places;
  for (const ShownRun& run : shown.runs) {
    if (objectives(run) < 2) throw InputError("a front needs two objectives or more");
    const std::size_t problem = cases.problem(run.group);
    const auto [found, is_new] =
        panel_of.emplace(std::pair{problem, has_lines(run) ? run.group + 1 : 0}, titles.size());
    if (is_new) {
      titles.push_back(has_lines(run) ? cases.title(run.group)
                                      : cases.grid.problems.names[problem]);
    }
    places.push_back(found->second);
  }
  Figure figure = figure_with(titles);
  if (!request.run && !std::ranges::all_of(shown.runs, has_lines)) {
    figure.legend = method_legend(cases, Mark::Shape::dots);
  }

  std::vector<std::size_t> line_counts(titles.size());
  std::map<std::size_t, std::vector<Panel*>> lines_by_problem;
  for (std::size_t i = 0; i < shown.runs.size(); ++i) {
    const ShownRun& run = shown.runs[i];
    const Style style = series_style(cases.method(run.group));
    if (has_lines(run)) {
      add_front_lines(figure.panels[places[i]], front_points(run.members), style.colour);
      line_counts[places[i]] = objectives(run);
      lines_by_problem[cases.problem(run.group)].push_back(&figure.panels[places[i]]);
    } else {
      add_front_dots(figure.panels[places[i]], front_points(run.members),
                     shown_dimensions(request, objectives(run)),
                     {Mark::Shape::dots, {}, style, cases.method_name(run.group)});
    }
  }
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const bool has_dots = line_counts[i] == 0;
    fit_scales(figure.panels[i], has_dots ? request.x_scale.value_or("linear") : "linear",
               request.y_scale.value_or("linear"), false);
    if (!has_dots) figure.panels[i].x = objective_scale(line_counts[i]);
  }
  for (const auto& [problem, panels] : lines_by_problem) share_value_scale(panels);
  share_labels(figure);
  figure.caption = fmt::format(
      "The last front of {}, with up to 500 members.{}", shown.description,
      std::ranges::any_of(shown.runs, has_lines) ? " A line joins a member's objectives." : "");
  return figure;
}

}  // namespace evoterra::detail
