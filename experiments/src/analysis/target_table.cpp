#include <fmt/core.h>

#include <cmath>

#include "analysis/case_settings.hpp"
#include "analysis/running_times.hpp"
#include "analysis/table_layout.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

/// For BBOB those of COCO's tables, and its last.
std::vector<double> usual_targets(const CaseRow& about) {
  if (is_bbob(about)) return {1e1, 1e0, 1e-1, 1e-2, 1e-3, 1e-5, 1e-7, 1e-8};
  if (const std::optional<double> target = target_of(about)) return {*target};
  throw InputError(
      "--targets needs fitness values, such as --targets 1e-2,1e-8, since a case has no "
      "stop.fitness");
}

std::vector<std::string> target_headings(const TableOptions& options) {
  if (options.for_programs)
    return {"runs", "failed", "missing", "successes", "success_rate", "ert"};
  if (options.pivot) return {"ERT"};
  return {"runs", "success", "ERT"};
}

std::vector<TableCell> target_cells(const CaseRuns& runs, const RunningTimes& times,
                                    const TableOptions& options) {
  const std::size_t count = times.times.size();
  const double rate = static_cast<double>(times.successes) / static_cast<double>(count);
  const double ert = times.expected();
  if (options.for_programs) {
    return {{std::to_string(count)},
            {std::to_string(runs.failed())},
            {std::to_string(runs.missing())},
            {std::to_string(times.successes)},
            {exact(rate)},
            {exact(ert)}};
  }
  TableCell cell{std::isinf(ert) ? "∞" : rounded(ert, options.digits)};
  if (options.bold && count > 0) cell.standing = Standing{{0, ert}, times.times};
  if (!options.pivot) return {{std::to_string(count)}, {count > 0 ? percentage(rate) : "-"}, cell};
  if (count > 0) cell.text += fmt::format(" ({}/{})", times.successes, count);
  return {cell};
}

}  // namespace

CaseTable target_table(const Results& results, const CaseSelection& selection,
                       const TableOptions& options, std::span<const double> chosen,
                       std::optional<std::int64_t> budget) {
  TableBody body{.headings = target_headings(options), .has_targets = true};
  std::size_t inexact_runs = 0;
  for (std::size_t group = 0; group < selection.groups.size(); ++group) {
    const CaseRuns runs(results, selection.groups[group]);
    const std::vector<double> targets =
        chosen.empty() ? usual_targets(runs.about()) : std::vector(chosen.begin(), chosen.end());
    const TargetTimes times = running_times(runs, targets, budget);
    inexact_runs += times.inexact_runs;
    for (std::size_t i = 0; i < targets.size(); ++i) {
      const std::string target = options.for_programs ? exact(targets[i]) : rounded(targets[i], 10);
      body.lines.push_back({group, target, target_cells(runs, times.targets[i], options)});
    }
  }
  body.legend = fmt::format(
      "{} the expected running time: the evaluations that all runs spent until they reached the "
      "target or ended, over the number that reached it. {}",
      options.pivot ? "Each value is" : "ERT is",
      options.pivot ? "In brackets are that number and the number of runs."
                    : "Success is their share of the runs that are done.");
  if (budget) body.legend += fmt::format(" Each run counts up to evaluation {}.", *budget);
  body.legend += inexact_remark(inexact_runs);
  return laid_out(results, selection, options, std::move(body));
}

}  // namespace evoterra::detail
