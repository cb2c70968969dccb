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

void require_measure(const Results& results, const Measure& measure) {
  require_metric(results, measure.metric);
  if (measure.at_evaluations && measure.metric != "best_fitness") {
    throw InputError("--at-evaluations applies to best_fitness alone");
  }
  if (measure.exact && !measure.at_evaluations) throw InputError("--exact needs --at-evaluations");
}

Better what_is_better(std::string_view metric, const CaseRow& row, Better chosen) {
  if (chosen != Better::unknown) return chosen;
  if (metric == "best_fitness") return row.maximize ? Better::higher : Better::lower;
  if (metric == "hypervolume" || metric == "coverage" || metric == "qd_score" ||
      metric == "feasible") {
    return Better::higher;
  }
  const bool is_loss = is_cost(metric) || metric == "igd_plus" || metric == "violation";
  return is_loss ? Better::lower : Better::unknown;
}

Better better_named(const std::optional<std::string>& way) {
  if (!way) return Better::unknown;
  return *way == "lower" ? Better::lower : Better::higher;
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

double BestSoFar::after(std::int64_t evaluations) const {
  const auto later = std::ranges::upper_bound(steps, evaluations, {}, &Improvement::evaluation);
  return later == steps.begin() ? worst : (later - 1)->fitness;
}

CaseRuns::CaseRuns(const Results& results, CaseGroup cases)
    : results_(&results), cases_(std::move(cases)), about_(results.case_row(cases_.front())) {
  const std::size_t repeats = results.plan().repeats;
  for (const std::size_t number : cases_) {
    const CaseRow own = targets_.empty() ? about_ : results.case_row(number);
    if (own.maximize != about_.maximize) {
      throw InputError(fmt::format("--pool: of the cases {} and {}, only one maximises its fitness",
                                   cases_.front(), number));
    }
    targets_.push_back(target_of(own));
    for (std::size_t run = number * repeats; run < (number + 1) * repeats; ++run) {
      if (results.state(run) == RunState::failed) ++failed_;
      if (results.state(run) != RunState::done) continue;
      done_.push_back(results.row(run));
      std::ranges::move(numeric_variables(done_.back().best),
                        std::back_inserter(done_.back().metrics));
      std::string().swap(done_.back().best);
    }
  }
}

std::size_t CaseRuns::place_of(const RunRow& row) const {
  return std::ranges::lower_bound(cases_, row.case_number) - cases_.begin();
}

bool CaseRuns::has_target() const {
  return std::ranges::any_of(targets_, [](const auto& target) { return target.has_value(); });
}

std::size_t CaseRuns::misses() const {
  return std::ranges::count_if(done_, [this](const RunRow& row) { return missed(row); });
}

std::vector<double> CaseRuns::values(const Measure& measure) const {
  std::vector<double> all(size(), no_value);
  for (const RunRow& row : done_) {
    all.at(place_of(row) * results_->plan().repeats + row.repeat) = value(row, measure);
  }
  return all;
}

BestSoFar CaseRuns::best_so_far(const RunRow& row) const {
  BestSoFar best{.worst = worst()};
  if (!std::isfinite(row.best_fitness)) return best;
  best.steps = results_->improvements(row.run);
  // A file may have been edited.
  const auto is_no_step = [&](const Improvement& before, const Improvement& next) {
    return next.evaluation < before.evaluation ||
           better(before.fitness, next.fitness) != next.fitness;
  };
  if (!best.steps.empty() &&
      std::ranges::adjacent_find(best.steps, is_no_step) == best.steps.end()) {
    return best;
  }

  best = {.is_exact = false, .worst = worst()};
  const auto note = [&](std::int64_t evaluations, double found) {
    const double record = best.steps.empty() ? worst() : best.steps.back().fitness;
    if (better(record, found) != record) best.steps.push_back({evaluations, found});
  };
  results_->history(row.run, [&](std::span<const GenerationRow> stretch) {
    for (const GenerationRow& one : stretch) note(one.evaluations, one.statistics.best_fitness);
  });
  note(row.evaluations, row.best_fitness);  // A thinned history may have left out its generation.
  return best;
}

double CaseRuns::worst() const { return about_.maximize ? -worst_fitness : worst_fitness; }

double CaseRuns::better(double record, double fitness) const {
  if (!std::isfinite(fitness)) return record;
  return about_.maximize ? std::max(record, fitness) : std::min(record, fitness);
}

bool CaseRuns::missed(const RunRow& row) const {
  const std::optional<double> target = targets_[place_of(row)];
  if (!target) return false;
  const double found = better(worst(), row.best_fitness);
  if (row.stop_reason == "fitness" && std::isfinite(found)) return false;
  return about_.maximize ? found < *target : found > *target;
}

double CaseRuns::value(const RunRow& row, const Measure& measure) const {
  const std::string& name = measure.metric;
  if (name == "best_fitness") return fitness(row, measure);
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

double CaseRuns::fitness(const RunRow& row, const Measure& measure) const {
  const std::int64_t budget = measure.at_evaluations.value_or(row.evaluations);
  const double found = measure.exact && budget < row.evaluations ? best_so_far(row).after(budget)
                                                                 : best_within(row, budget);
  const std::optional<double> target = targets_[place_of(row)];
  const bool is_beyond = target && !std::isnan(found) && better(*target, found) != *target;
  return measure.up_to_target && is_beyond ? *target : found;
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
