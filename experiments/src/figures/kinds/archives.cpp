#include <fmt/core.h>

#include <cmath>
#include <map>

#include "analysis/summaries/individuals.hpp"
#include "figures/kinds/shown_runs.hpp"

namespace evoterra::detail {
namespace {

/// An archive with one descriptor is a single row.
Scale descriptor_scale(const ArchiveGrid& grid, std::size_t descriptor) {
  if (descriptor >= grid.axes.size()) return {.has_names = true};
  const ArchiveAxis& axis = grid.axes[descriptor];
  return linear_scale(std::array{axis.low, axis.high}, fmt::format("descriptor {}", descriptor),
                      true);
}

HeatMap archive_heat(const ArchiveGrid& grid, std::array<std::size_t, 2> shown, bool maximize) {
  const auto cells = [&](std::size_t k) { return k < grid.axes.size() ? grid.axes[k].cells : 1; };
  HeatMap heat{
      cells(shown[0]), std::vector(cells(shown[0]) * cells(shown[1]), no_value), {}, !maximize};
  for (const PlacedElite& elite : grid.elites) {
    const auto place = [&](std::size_t k) { return k < elite.cell.size() ? elite.cell[k] : 0; };
    double& value = heat.values[place(shown[1]) * heat.columns + place(shown[0])];
    value = maximize ? std::fmax(value, elite.fitness) : std::fmin(value, elite.fitness);
  }
  return heat;
}

}  // namespace

Figure archive_figure(const Results& results, const PlotRequest& request) {
  const PlottedCases cases(results, request);
  const ShownRuns shown = shown_runs(results, cases, request, "archive", {"qd_score"});
  std::vector<std::string> titles;
  titles.reserve(shown.runs.size());
  for (const ShownRun& run : shown.runs) titles.push_back(cases.title(run.group));
  Figure figure = figure_with(titles);

  std::vector<HeatMap> maps;
  std::map<std::size_t, std::vector<double>> fitnesses;  // The methods on a problem share colours.
  for (std::size_t i = 0; i < shown.runs.size(); ++i) {
    const ShownRun& run = shown.runs[i];
    const ArchiveGrid grid = archive_grid(run.about, run.members);
    const std::array<std::size_t, 2> descriptors = shown_dimensions(request, grid.axes.size());
    figure.panels[i].x = descriptor_scale(grid, descriptors[0]);
    figure.panels[i].y = descriptor_scale(grid, descriptors[1]);
    const HeatMap& heat = maps.emplace_back(archive_heat(grid, descriptors, run.about.maximize));
    std::ranges::copy(heat.values, std::back_inserter(fitnesses[cases.problem(run.group)]));
  }
  for (std::size_t i = 0; i < maps.size(); ++i) {
    const bool ends_row = (i + 1) % figure.columns == 0 || i + 1 == maps.size();
    maps[i].scale = linear_scale(fitnesses[cases.problem(shown.runs[i].group)],
                                 ends_row ? "fitness" : "", true);
    figure.panels[i].heat = std::move(maps[i]);
  }
  share_labels(figure);
  // About square, beside the colour bar.
  const std::size_t rows = (titles.size() + figure.columns - 1) / figure.columns;
  const double side = figure.width / static_cast<double>(figure.columns) - 42;
  figure.height = static_cast<double>(rows) * side + (figure.columns > 1 ? 10 : -10);
  figure.caption = fmt::format(
      "The archive of {}. Brighter is better, and white is empty. Where several cells fall on one "
      "square, it shows the best.",
      shown.description);
  return figure;
}

}  // namespace evoterra::detail
