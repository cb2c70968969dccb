#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/summaries/curves.hpp"
#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"
#include "figures/kinds/kinds.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t convergence_points = 200;

std::size_t find_quantity(const Results& results, const std::string& name) {
  const std::vector<std::string> names = curve_quantities(results);
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return found - names.begin();
  throw InputError(fmt::format("/generations has no metric \"{}\"; {}", name, advice(name, names)));
}

/// Evenly spread along the scale, up to the end of the longest run.
std::vector<std::int64_t> spread_times(const CaseRuns& runs, CurveClock clock, bool is_log) {
  std::int64_t end = 0;
  for (const RunRow& run : runs.done()) {
    end = std::max(end, clock == CurveClock::generation ? run.generations : run.evaluations);
  }
  std::vector<std::int64_t> times;
  // The first evaluation is far worse than the first generation, and would flatten the rest.
  for (std::size_t i = clock == CurveClock::evaluations && !is_log ? 1 : 0; i < convergence_points;
       ++i) {
    const double share = static_cast<double>(i) / convergence_points;
    const auto last = static_cast<double>(end);
    times.push_back(
        static_cast<std::int64_t>(std::ceil(is_log ? std::pow(last, share) : share * last)));
  }
  times.push_back(end);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

/// One run's luck beyond the target could take most of a logarithmic scale.
void end_at_target(const CaseRuns& runs, std::vector<Quartiles>& curve) {
  const std::optional<double> target = target_of(runs.about());
  for (Quartiles& point : curve) {
    for (double& value : point) {
      if (target && runs.better(*target, value) != *target) value = *target;
    }
  }
}

/// Bands go below all lines.
void add_curve(Panel& panel, const Curves& curves, const Style& style, const std::string& name) {
  Mark band{Mark::Shape::area, {}, style}, median{Mark::Shape::line, {}, style, name};
  band.style.opacity = 0.16;
  for (std::size_t i = 0; i < curves.times.size(); ++i) {
    const auto time = static_cast<double>(curves.times[i]);
    const auto [lower, middle, upper] = curves.quartiles[0][i];
    if (std::isfinite(middle)) median.points.push_back({time, middle});
    if (!std::isfinite(lower) || !std::isfinite(upper)) continue;
    band.points.insert(band.points.begin(), {time, upper});
    band.points.push_back({time, lower});
  }
  if (median.points.size() == 1) median.shape = Mark::Shape::dots;
  panel.marks.insert(panel.marks.begin(), std::move(band));
  panel.marks.push_back(std::move(median));
}

}  // namespace

Figure convergence_figure(const Results& results, const PlotRequest& request) {
  const std::string metric = request.metric.value_or("best_fitness");
  const bool is_best = metric == "best_fitness";
  const std::array quantity{find_quantity(results, metric)};
  const std::string against = request.against.value_or("evaluations");
  const CurveClock clock =
      against == "evaluations" ? CurveClock::evaluations : CurveClock::generation;
  const PlottedCases cases(results, request);
  Figure figure = figure_with(cases.grid.problems.names);
  figure.legend = method_legend(cases, Mark::Shape::line);

  std::size_t most_runs = 0;
  for (std::size_t group = 0; group < cases.size(); ++group) {
    const CaseRuns runs(results, cases.selection.groups[group]);
    most_runs = std::max(most_runs, std::min(runs.done().size(), max_curve_runs));
    // The best is known at every evaluation, and all else only in the recorded generations.
    const bool is_log = request.x_scale == "log";
    std::array curves{Curves{clock, is_best || is_log
                                        ? spread_times(runs, clock, is_log)
                                        : recorded_times(runs, clock, convergence_points)}};
    fill_curves(runs, quantity, curves);
    if (is_best) end_at_target(runs, curves[0].quartiles[0]);
    add_curve(figure.panels[cases.problem(group)], curves[0], series_style(cases.method(group)),
              cases.method_name(group));
  }
  for (Panel& panel : figure.panels) {
    panel.x.label = against;
    panel.y.label = metric_label(metric);
    fit_scales(panel, request.x_scale.value_or("linear"), request.y_scale, true);
  }
  share_labels(figure);
  figure.caption = fmt::format(
      "The {}{}: the median of up to {}, in the band between the quartiles. A run that has ended "
      "keeps its last value.",
      metric_label(metric), is_best ? " so far" : "", counted(most_runs, "run"));
  return figure;
}

}  // namespace evoterra::detail
