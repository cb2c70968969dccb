// The empirical distribution of running times, over runs, targets and problems.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/averages.hpp"
#include "analysis/case_settings.hpp"
#include "analysis/running_times.hpp"
#include "evoterra/experiments/detail/text_table.hpp"
#include "figures/kinds/kinds.hpp"

namespace evoterra::detail {
namespace {

/// Targets for a problem that has no usual ones: from where its runs start, to stop.fitness or to
/// the best that any of them found.
class FitnessRange {
 public:
  void add(const CaseRuns& runs) {
    for (const RunRow& run : runs.done()) {
      const BestSoFar best = runs.best_so_far(run);
      if (best.steps.empty()) continue;
      starts_.push_back(best.steps.front().fitness);
      ends_.push_back(best.steps.back().fitness);
      last_ = runs.better(last_.value_or(runs.worst()), ends_.back());
    }
    if (!goal_) goal_ = target_of(runs.about());
  }

  std::vector<double> targets() const {
    const auto steps = static_cast<double>(coco_targets().size() - 1);
    const double from = quantile(sorted_sample(starts_), 0.5),
                 to = goal_.value_or(last_.value_or(0));
    if (starts_.empty()) return {to};
    // Logarithmic steps cannot reach zero, so they lead to the least end above it.
    double near = to > 0 ? to : from;
    for (const double end : ends_) near = to == 0 && end > 0 ? std::min(near, end) : near;
    const bool is_log = to >= 0 && from > near && suits_logarithms(std::array{from, near});
    std::vector<double> all;
    all.reserve(static_cast<std::size_t>(steps) + 1);
    for (int i = 0; i < steps; ++i) {
      all.push_back(is_log ? std::exp(std::lerp(std::log(from), std::log(near), i / steps))
                           : std::lerp(from, to, i / steps));
    }
    all.push_back(to);
    return all;
  }

 private:
  std::vector<double> starts_, ends_;
  std::optional<double> last_, goal_;
};

struct EcdfTargets {
  std::vector<std::vector<double>> of_problem;
  std::string description;
};

EcdfTargets ecdf_targets(const Results& results, const PlottedCases& cases,
                         const PlotRequest& request) {
  const std::size_t problems = cases.grid.problems.names.size();
  std::vector<double> common = parse_targets(request.targets);
  const auto is_of_bbob = [&](const CaseGroup& group) {
    return is_bbob(results.case_row(group[0]));
  };
  if (common.empty() && std::ranges::all_of(cases.selection.groups, is_of_bbob)) {
    common = coco_targets();
  }
  if (!common.empty()) {
    return {std::vector(problems, common),
            common.size() == 1
                ? "the target " + rounded(common[0], 4)
                : fmt::format("{} targets from {} to {}", common.size(), rounded(common.front(), 4),
                              rounded(common.back(), 4))};
  }
  std::vector<FitnessRange> ranges(problems);
  for (std::size_t group = 0; group < cases.size(); ++group) {
    ranges[cases.problem(group)].add(CaseRuns(results, cases.selection.groups[group]));
  }
  EcdfTargets targets{{},
                      "51 targets from the median first fitness to stop.fitness, or else to the "
                      "best fitness found"};
  for (const FitnessRange& range : ranges) targets.of_problem.push_back(range.targets());
  return targets;
}

/// Of one method. Each problem weighs the same, however many runs it has.
class TimeDistribution {
 public:
  void add(const TargetTimes& problem) {
    const std::size_t pairs = problem.targets.size() * problem.targets.front().times.size();
    if (pairs > 0) ++problems_;
    for (const RunningTimes& target : problem.targets) {
      for (const double time : target.times) {
        if (std::isfinite(time)) weights_[time] += 1 / static_cast<double>(pairs);
      }
    }
  }

  /// Steps that lie too close to be told apart become a line, whose dashes then stay even.
  Mark curve(double end) const {
    constexpr double most_points = 300;
    const bool is_dense = static_cast<double>(weights_.size()) > most_points;
    const double least_ratio = is_dense ? std::pow(end, 1 / most_points) : 1;
    Mark mark{is_dense ? Mark::Shape::line : Mark::Shape::steps};
    if (problems_ == 0) return mark;
    // The weights within one ratio of each other make one rise.
    double share = 0, start = 1, last = 1;
    const auto end_rise = [&](double next) {
      mark.points.push_back({last, std::min(share, 1.0)});
      if (is_dense && next > least_ratio * last)
        mark.points.push_back({next, mark.points.back()[1]});
      start = next;
    };
    for (const auto& [time, weight] : weights_) {
      if (time > least_ratio * start) end_rise(time);
      share += weight / problems_;
      last = time;
    }
    end_rise(last);
    mark.points.push_back({end, mark.points.back()[1]});
    return mark;
  }

 private:
  std::map<double, double> weights_;  ///< By running time.
  double problems_ = 0;
};

/// With --across, the other axes of the problems get panels.
AxisValues ecdf_panels(const Results& results, const PlottedCases& cases,
                       const PlotRequest& request) {
  std::vector<std::size_t> axes;
  if (!request.across.empty()) axes = cases.grid.problems.axes;
  for (const std::size_t axis : find_axes(results.plan(), request.across)) std::erase(axes, axis);
  return axis_values(results, cases.selection, axes);
}

}  // namespace

Figure ecdf_figure(const Results& results, const PlotRequest& request) {
  const PlottedCases cases(results, request);
  const AxisValues panels = ecdf_panels(results, cases, request);
  Figure figure = figure_with(panels.names);
  figure.legend = method_legend(cases, Mark::Shape::line);
  const EcdfTargets targets = ecdf_targets(results, cases, request);

  std::map<std::pair<std::size_t, std::size_t>, TimeDistribution> curves;  // By panel and method.
  std::int64_t longest = 1;
  std::size_t inexact_runs = 0;
  for (std::size_t group = 0; group < cases.size(); ++group) {
    const CaseRuns runs(results, cases.selection.groups[group]);
    for (const RunRow& run : runs.done()) longest = std::max(longest, run.evaluations);
    const TargetTimes times =
        running_times(runs, targets.of_problem[cases.problem(group)], request.at_evaluations);
    inexact_runs += times.inexact_runs;
    curves[{panels.of_group[group], cases.method(group)}].add(times);
  }
  const auto end = static_cast<double>(std::min(longest, request.at_evaluations.value_or(longest)));
  for (const auto& [place, distribution] : curves) {
    Mark& mark = figure.panels[place.first].marks.emplace_back(distribution.curve(end));
    mark.style = series_style(place.second);
    mark.text = cases.grid.methods.names[place.second];
  }
  for (Panel& panel : figure.panels) {
    const bool is_linear = request.x_scale == "linear";
    panel.x = (is_linear ? linear_scale : log_scale)(std::array{is_linear ? 0.0 : 1.0, end},
                                                     "evaluations", true);
    panel.y = linear_scale(std::array{0.0, 1.0}, "share of targets reached");
  }
  share_labels(figure);
  figure.caption = fmt::format(
      "The share of the pairs of a run and a target in which the run has reached the target, on {} "
      "with {}.{}",
      counted(cases.grid.problems.names.size(), "problem"), targets.description,
      inexact_remark(inexact_runs));
  return figure;
}

}  // namespace evoterra::detail
