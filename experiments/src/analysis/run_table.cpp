#include <algorithm>
#include <iterator>

#include "evoterra/experiments/detail/axes.hpp"
#include "evoterra/experiments/detail/tables.hpp"
#include "storage/hdf5/layout.hpp"
#include "storage/hdf5/variable_columns.hpp"

namespace evoterra::detail {
namespace {

std::string run_figure(double value, const TableOptions& options) {
  return options.for_programs ? exact(value) : rounded(value, options.digits);
}

/// The swept keys that a table of runs shows.
class SweptColumns {
 public:
  SweptColumns(const Results& results, bool for_programs)
      : axes_(shown_axes(results, for_programs)), for_programs_(for_programs) {}

  NamedColumns shown_of(const NamedColumns& all) const {
    NamedColumns shown = all;
    shown.swept.clear();
    for (const std::size_t axis : axes_) shown.swept.push_back(all.swept[axis]);
    return shown;
  }

  void append(const CaseRow& about, std::vector<std::string>& cells) const {
    for (const std::size_t axis : axes_) {
      cells.push_back(swept_cell(about.values[axis], for_programs_));
    }
  }

 private:
  std::vector<std::size_t> axes_;
  bool for_programs_;
};

/// In the order of `run_columns`.
std::vector<std::string> whole_run(const RunRow& row, const CaseRow& about,
                                   const SweptColumns& swept, const Columns& columns,
                                   const TableOptions& options) {
  std::vector<std::string> cells{std::to_string(row.run),
                                 row.id,
                                 std::to_string(row.case_number),
                                 std::to_string(row.repeat),
                                 std::to_string(row.seed),
                                 row.done ? "done" : "failed",
                                 row.stop_reason,
                                 std::to_string(row.generations),
                                 std::to_string(row.evaluations),
                                 run_figure(row.best_fitness, options),
                                 row.best,
                                 run_figure(row.seconds, options)};
  swept.append(about, cells);
  for (const std::string& name : columns.metrics) {
    cells.push_back(run_figure(row.metric(name), options));
  }
  cells.push_back(row.error);
  return cells;
}

TextRows whole_runs(const Results& results, const TableOptions& options) {
  const SweepPlan& plan = results.plan();
  const SweptColumns swept(results, options.for_programs);
  const NamedColumns named = name_columns(plan.swept_keys, results.columns().metrics);
  TextRows rows(1);
  const VariableColumns variables(results);
  const auto figure = [&](double value) { return run_figure(value, options); };
  for (const auto& column : variables.after(run_columns(swept.shown_of(named)))) {
    rows[0].push_back(column.name);
  }
  CaseRow about;
  for (std::size_t run = 0; run < plan.run_count(); ++run) {
    if (run % plan.repeats == 0) about = results.case_row(run / plan.repeats);
    if (results.state(run) == RunState::missing) continue;
    const RunRow row = results.row(run);
    rows.push_back(whole_run(row, about, swept, results.columns(), options));
    std::ranges::move(variables.cells(row.best, figure), std::back_inserter(rows.back()));
  }
  return rows;
}

}  // namespace

TextRows run_table(const Results& results, const TableOptions& options) {
  if (options.measures.empty()) return whole_runs(results, options);
  const SweepPlan& plan = results.plan();
  TextRows rows{{"run", "case", "repeat", "status"}};
  const SweptColumns swept(results, options.for_programs);
  const NamedColumns named = swept.shown_of(name_columns(plan.swept_keys, {}));
  for (const auto& column : named.swept) rows[0].push_back(column.name);
  for (const Measure& measure : options.measures) rows[0].push_back(measure.metric);

  for (std::size_t number = 0; number < plan.case_count(); ++number) {
    const CaseRuns runs(results, number);
    std::vector<std::vector<double>> columns;
    for (const Measure& measure : options.measures) columns.push_back(runs.values(measure));
    for (std::size_t repeat = 0; repeat < plan.repeats; ++repeat) {
      const std::size_t run = number * plan.repeats + repeat;
      if (results.state(run) == RunState::missing) continue;
      rows.push_back({std::to_string(run), std::to_string(number), std::to_string(repeat),
                      results.state(run) == RunState::done ? "done" : "failed"});
      swept.append(runs.about(), rows.back());
      for (const auto& values : columns) rows.back().push_back(run_figure(values[repeat], options));
    }
  }
  return rows;
}

}  // namespace evoterra::detail
