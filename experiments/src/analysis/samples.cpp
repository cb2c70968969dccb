#include "evoterra/experiments/detail/samples.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"
#include "storage/hdf5/layout.hpp"
#include "storage/hdf5/variable_columns.hpp"

namespace evoterra::detail {

std::vector<std::string> metric_names(const Results& results) {
  std::vector<std::string> names{"best_fitness", "generations", "evaluations", "seconds"};
  const NamedColumns named = name_columns(results.plan().swept_keys, results.columns().metrics);
  for (const hdf5::Column& column : named.metrics) names.push_back(column.name);
  return names;
}

void require_metric(const Results& results, const std::string& name) {
  const std::vector<std::string> names = metric_names(results);
  if (std::ranges::find(names, name) != names.end()) return;
  if (std::ranges::count(VariableColumns(results).numeric_names(), name) > 0) return;
  throw InputError(fmt::format("the results have no metric \"{}\"; {}", name, advice(name, names)));
}

bool is_cost(std::string_view metric) {
  return metric == "generations" || metric == "evaluations" || metric == "seconds";
}

std::size_t find_axis(const SweepPlan& plan, const std::string& name) {
  std::vector<std::string> keys;
  std::vector<std::size_t> endings;
  for (const SweptKey& swept : plan.swept_keys) {
    if (swept.key == name) return keys.size();
    if (swept.key.ends_with('.' + name)) endings.push_back(keys.size());
    keys.push_back(swept.key);
  }
  if (endings.size() == 1) return endings.front();
  throw InputError(fmt::format("\"{}\" does not name one axis of the sweep; {}", name,
                               keys.empty() ? "it has none" : advice(name, keys)));
}

CaseRuns::CaseRuns(const Results& results, std::size_t number)
    : results_(&results), about_(results.case_row(number)), target_(target_of(about_)) {
  const std::size_t repeats = results.plan().repeats;
  for (std::size_t run = number * repeats; run < (number + 1) * repeats; ++run) {
    if (results.state(run) == RunState::failed) ++failed_;
    if (results.state(run) != RunState::done) continue;
    done_.push_back(results.row(run));
    std::ranges::move(numeric_variables(done_.back().best),
                      std::back_inserter(done_.back().metrics));
    std::string().swap(done_.back().best);
  }
}

std::size_t CaseRuns::misses() const {
  return std::ranges::count_if(done_, [this](const RunRow& row) { return missed(row); });
}

std::vector<double> CaseRuns::values(const Measure& measure) const {
  std::vector<double> all(results_->plan().repeats, no_value);
  for (const RunRow& row : done_) all.at(row.repeat) = value(row, measure);
  return all;
}

double CaseRuns::worst() const { return about_.maximize ? -worst_fitness : worst_fitness; }

double CaseRuns::better(double record, double fitness) const {
  if (!std::isfinite(fitness)) return record;
  return about_.maximize ? std::max(record, fitness) : std::min(record, fitness);
}

bool CaseRuns::missed(const RunRow& row) const {
  if (!target_ || row.stop_reason == "fitness") return false;
  const double fitness = better(worst(), row.best_fitness);
  return about_.maximize ? fitness < *target_ : fitness > *target_;
}

double CaseRuns::value(const RunRow& row, const Measure& measure) const {
  const std::string& name = measure.metric;
  if (name == "best_fitness") {
    return best_within(row, measure.at_evaluations.value_or(row.evaluations));
  }
  if (is_cost(name) && measure.misses_last && missed(row)) return worst_fitness;
  if (name == "generations") return static_cast<double>(row.generations);
  if (name == "evaluations") return static_cast<double>(row.evaluations);
  if (name == "seconds") return row.seconds;
  // A metric whose name was taken has a prefix in the results.
  std::string_view own = name;
  constexpr std::string_view prefix = "metric.";
  while (own.starts_with(prefix) && !results_->columns().metrics.contains(std::string(own))) {
    own.remove_prefix(prefix.size());
  }
  return row.metric(own);
}

double CaseRuns::best_within(const RunRow& row, std::int64_t evaluations) const {
  if (row.evaluations <= evaluations) return better(worst(), row.best_fitness);
  std::optional<double> record;
  results_->history(row.run, [&](std::span<const GenerationRow> stretch) {
    for (const GenerationRow& one : stretch) {
      if (one.evaluations > evaluations) return;
      record = better(record.value_or(worst()), one.statistics.best_fitness);
    }
  });
  return record.value_or(no_value);
}

std::string runs_in_state(const Results& results, RunState state) {
  constexpr std::size_t max_stretches = 20;
  const auto is_wanted = [&](std::size_t run) {
    return run < results.plan().run_count() && results.plan().owns(run) &&
           results.state(run) == state;
  };
  std::string text;
  for (std::size_t run = 0, stretches = 0; run < results.plan().run_count(); ++run) {
    if (!is_wanted(run)) continue;
    if (++stretches > max_stretches) return text + ", ...";
    text += fmt::format("{}{}", text.empty() ? "" : ", ", run);
    const std::size_t first = run;
    while (is_wanted(run + 1)) ++run;
    if (run > first) text += fmt::format("-{}", run);
  }
  return text;
}

std::vector<std::string> absences(const Results& results) {
  std::vector<std::string> sentences = results.damage();
  const SweepPlan& plan = results.plan();
  const Tally tally = results.tally();
  if (tally.left > 0) {
    sentences.push_back(fmt::format("the sweep is unfinished; {} of {} runs are missing: {}",
                                    tally.left, tally.total(),
                                    runs_in_state(results, RunState::missing)));
  }
  if (tally.failed > 0) {
    sentences.push_back(fmt::format("{} of {} runs failed, and are left out: {}", tally.failed,
                                    tally.total(), runs_in_state(results, RunState::failed)));
  }
  if (results.columns().metrics.contains("infeasible_fitness")) {
    std::size_t count = 0;
    for (std::size_t run = 0; run < plan.run_count(); ++run) {
      if (!plan.owns(run) || results.state(run) != RunState::done) continue;
      count += results.row(run).metric("feasible") == 0 ? 1 : 0;
    }
    sentences.push_back(fmt::format("{} of {} runs found nothing feasible, and count as the worst",
                                    count, tally.total()));
  }
  if (plan.shard.count > 1) {
    sentences.push_back(fmt::format("this is shard {}/{}; the other {} runs are missing from it",
                                    plan.shard.index, plan.shard.count,
                                    plan.run_count() - tally.total()));
  }
  return sentences;
}

}  // namespace evoterra::detail
