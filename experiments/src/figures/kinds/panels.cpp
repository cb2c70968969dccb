#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/io/error.hpp"
#include "figures/kinds/kinds.hpp"

namespace evoterra::detail {

PlottedCases::PlottedCases(const Results& results, const PlotRequest& request, bool needs_methods)
    : selection(select_cases(results, request.cases)) {
  AxisRoles roles{.across = find_axes(results.plan(), request.across),
                  .needs_methods = needs_methods};
  if (request.within) roles.within = find_axis(results.plan(), *request.within);
  grid = method_grid(results, selection, roles);
}

std::string PlottedCases::title(std::size_t group) const {
  const std::string& first = grid.problems.names[problem(group)];
  return first + (first.empty() || method_name(group).empty() ? "" : ", ") + method_name(group);
}

Measure plotted_measure(const PlotRequest& request) {
  return {.metric = request.metric.value_or("best_fitness"),
          .at_evaluations = request.at_evaluations,
          .misses_last = true,
          .exact = request.exact};
}

Figure figure_with(const std::vector<std::string>& titles) {
  constexpr std::size_t max_panels = 60;
  const std::size_t count = titles.size();
  if (count > max_panels) {
    throw InputError(fmt::format(
        "the figure would have {} panels, and may have {}; choose cases by --where, or take some "
        "together by --pool",
        count, max_panels));
  }
  Figure figure;
  for (const std::string& title : titles) figure.panels.push_back({title});
  figure.columns = count <= 4 ? count : count <= 6 || count == 9 ? 3 : 4;
  figure.width = count == 1 ? column_width : page_width;
  const std::size_t rows = (count + figure.columns - 1) / figure.columns;
  const double panel_width = figure.width / static_cast<double>(figure.columns);
  figure.height = 24 + static_cast<double>(rows) * (32 + 0.52 * panel_width);
  return figure;
}

std::vector<Mark> method_legend(const PlottedCases& cases, Mark::Shape shape) {
  const std::vector<std::string>& names = cases.grid.methods.names;
  if (names.size() > max_series) {
    throw InputError(fmt::format(
        "the figure would have {} methods, and may have {}; choose some by --where or --within",
        names.size(), max_series));
  }
  std::vector<Mark> legend;
  for (std::size_t i = 0; names.size() > 1 && i < names.size(); ++i) {
    legend.push_back({shape, {}, series_style(i), names[i]});
  }
  return legend;
}

void share_labels(Figure& figure) {
  std::vector<Panel>& panels = figure.panels;
  const auto is_shared = [&](Scale Panel::*scale) {
    return std::ranges::all_of(panels, [&](const Panel& panel) {
      return (panel.*scale).label == (panels.front().*scale).label;
    });
  };
  const bool shares_x = is_shared(&Panel::x), shares_y = is_shared(&Panel::y);
  for (std::size_t i = 0; i < panels.size(); ++i) {
    if (shares_x && i + figure.columns < panels.size()) panels[i].x.label.clear();
    if (shares_y && i % figure.columns != 0) panels[i].y.label.clear();
  }
}

void fit_scales(Panel& panel, const std::optional<std::string>& x_kind,
                const std::optional<std::string>& y_kind, bool x_is_tight) {
  std::vector<double> across, up;
  if (x_is_tight && x_kind == "linear") across.push_back(0);
  for (Mark& mark : panel.marks) {
    std::erase_if(mark.points, [](const FigurePoint& point) {
      return !std::isfinite(point[0]) || !std::isfinite(point[1]);
    });
    for (const auto& [x, y] : mark.points) {
      across.push_back(x);
      up.push_back(y);
    }
  }
  panel.x = scale_for(across, panel.x.label, x_kind, x_is_tight);
  panel.y = scale_for(up, panel.y.label, y_kind);
  for (Mark& mark : panel.marks) {
    for (FigurePoint& point : mark.points) {
      point = {panel.x.placed(point[0]), panel.y.placed(point[1])};
    }
  }
}

std::string metric_label(std::string metric) {
  if (metric == "igd_plus") return "IGD+";
  if (metric == "qd_score") return "QD score";
  std::ranges::replace(metric, '_', ' ');
  return metric;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace evoterra::detail
