#include <fmt/core.h>

#include <algorithm>

#include "command_line.hpp"
#include "evoterra/experiments/detail/axes.hpp"
#include "output.hpp"
#include "sweeps/summary.hpp"

namespace evoterra::cli {
namespace {

constexpr std::size_t max_runs_listed = 20;

using detail::RunState;

/// The heading and the first cells of a table by case: its number and its swept values.
detail::TextRows case_cells(const detail::Results& results) {
  detail::TextRows rows{{"case"}};
  const std::vector<std::size_t> axes = shown_axes(results);
  for (const std::size_t axis : axes) rows[0].push_back(results.plan().swept_keys[axis].key);
  for (const std::size_t i : first_cases(results, max_cases_shown)) {
    rows.push_back({std::to_string(i)});
    const detail::CaseRow row = results.case_row(i);
    for (const std::size_t axis : axes) rows.back().push_back(detail::swept_cell(row.values[axis]));
  }
  return rows;
}

/// For each case: how its runs stand, and the best that any of them has reached.
std::string status_by_case(const detail::Results& results,
                           const std::vector<detail::RunUnderWay>& under_way) {
  const detail::SweepPlan& plan = results.plan();
  detail::TextRows rows = case_cells(results);
  rows[0].insert(rows[0].end(), {"done", "failed", "left", "best so far"});
  std::size_t row = 0;
  for (const std::size_t number : first_cases(results, max_cases_shown)) {
    std::vector<std::string>& cells = rows[++row];
    const detail::Tally tally = results.tally(number * plan.repeats, (number + 1) * plan.repeats);
    for (const std::size_t count : {tally.done, tally.failed, tally.left}) {
      cells.push_back(std::to_string(count));
    }

    const double sign = results.case_row(number).maximize ? -1 : 1;
    std::optional<double> best;
    cells.emplace_back("-");
    const auto consider = [&](double fitness, std::size_t run, std::string_view remark) {
      if (best && sign * fitness >= sign * *best) return;
      best = fitness;
      cells.back() = fmt::format("{:.6g} (run {}{})", fitness, run, remark);
    };
    for (const std::size_t run : results.best_runs(number, 1)) {
      consider(results.row(run).best_fitness, run, "");
    }
    for (const detail::RunUnderWay& one : under_way) {
      if (one.run / plan.repeats != number || one.progress.generation < 0) continue;
      consider(one.progress.record, one.run, ", not finished");
    }
  }
  return formatted(rows, detail::TableFormat::terminal) + cases_not_shown(results);
}

std::string checkpoint_lines(const std::vector<detail::RunUnderWay>& under_way) {
  std::string text;
  for (std::size_t i = 0; i < std::min(under_way.size(), max_runs_listed); ++i) {
    const Progress& progress = under_way[i].progress;
    text += fmt::format("run {} has a checkpoint {}\n", under_way[i].run,
                        progress.generation < 0
                            ? "within its first generation"
                            : fmt::format("after generation {}", progress.generation));
  }
  return text;
}

std::string failure_lines(const detail::Results& results) {
  std::string text;
  std::size_t listed = 0;
  for (std::size_t run = 0; run < results.plan().run_count() && listed < max_runs_listed; ++run) {
    if (results.state(run) != RunState::failed) continue;
    text += fmt::format("run {} failed: {}\n", run, results.row(run).error);
    ++listed;
  }
  return text;
}

}  // namespace

int status_command(CommandLine& line) {
  std::string path;
  line.argument("OUT.h5", path, "The results of a sweep, which may still be running");
  line.parse();

  const detail::Results results(path);
  for (const std::string& message : results.damage()) note("evoterra: " + message);
  const detail::SweepPlan& plan = results.plan();
  const detail::Tally tally = results.tally();
  const std::vector<detail::RunUnderWay> under_way = checkpointed_runs(path, results);
  const std::string shard =
      plan.shard.count > 1 ? fmt::format(", shard {}/{}", plan.shard.index, plan.shard.count) : "";
  const std::string remarks =
      worker_lines(results, under_way) + checkpoint_lines(under_way) + failure_lines(results);
  // Printed at once, since the command starts again if it meets a stale file.
  print(fmt::format("{}{}: {} done, {} failed, {} left of {} runs\n\n{}{}{}", plan.name, shard,
                    tally.done, tally.failed, tally.left, tally.total(),
                    status_by_case(results, under_way), remarks.empty() ? "" : "\n", remarks));
  return exit_done;
}

}  // namespace evoterra::cli
