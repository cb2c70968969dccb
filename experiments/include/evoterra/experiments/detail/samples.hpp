// The values that a case's runs give a metric: what tables, tests and plots start from.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/experiments/detail/case_selection.hpp"

namespace evoterra::detail {

/// What is read from each run.
struct Measure {
  std::string metric;  ///< One of `metric_names`.
  /// With best_fitness: the best that was recorded within this many evaluations.
  std::optional<std::int64_t> at_evaluations;
  /// A run that missed its target has an infinite cost.
  bool misses_last = false;
  /// With `at_evaluations`: to the evaluation, and not only to the last recorded generation.
  bool exact = false;
  /// A fitness beyond stop.fitness counts as that, since how far a run overshoots is chance.
  bool up_to_target = false;
};

enum class Better : std::uint8_t { unknown, lower, higher };

/// `chosen` if it is known; else what follows from the metric.
Better what_is_better(std::string_view metric, const CaseRow& row, Better chosen);

/// Of "lower" or "higher".
Better better_named(const std::optional<std::string>& way);

/// How a run's best feasible fitness went.
struct BestSoFar {
  std::vector<Improvement> steps;  ///< Each is better than the one before.
  bool is_exact = true;            ///< Or else they are taken from the recorded generations.
  double worst = worst_fitness;    ///< Before the first step.

  double after(std::int64_t evaluations) const;
};

/// best_fitness, generations, evaluations, seconds, and the problems' own.
std::vector<std::string> metric_names(const Results& results);

/// Throws InputError unless the results have this metric.
void require_metric(const Results& results, const std::string& name);

/// Also throws if the measure's options do not fit each other.
void require_measure(const Results& results, const Measure& measure);

/// Whether the metric tells what a run has spent.
bool is_cost(std::string_view metric);

/// The place of the swept key that has this name, or that alone ends in it. Throws InputError.
std::size_t find_axis(const SweepPlan& plan, const std::string& name);

/// `stop.fitness`, if the case has one.
std::optional<double> target_of(const CaseRow& row);

/// The runs of one case, or of several that are taken together.
class CaseRuns {
 public:
  CaseRuns(const Results& results, std::size_t number) : CaseRuns(results, CaseGroup{number}) {}

  /// Throws InputError if some of the cases maximise and others do not.
  CaseRuns(const Results& results, CaseGroup cases);

  const Results& results() const { return *results_; }
  const CaseRow& about() const { return about_; }            ///< The first case.
  const std::vector<RunRow>& done() const { return done_; }  ///< Without their genomes.
  std::size_t failed() const { return failed_; }
  std::size_t missing() const { return size() - done_.size() - failed_; }

  bool has_target() const;
  /// How many of the runs that are done fell short of the target; 0 if there is none.
  std::size_t misses() const;

  /// One for each repeat of each case; NaN where there is none. A fitness that is not finite is
  /// the worst.
  std::vector<double> values(const Measure& measure) const;
  double value(const RunRow& row, const Measure& measure) const;

  /// A run that found nothing feasible has no steps.
  BestSoFar best_so_far(const RunRow& row) const;

  double worst() const;
  /// The better of two, where one that is not finite is the worst.
  double better(double record, double fitness) const;

 private:
  std::size_t size() const { return cases_.size() * results_->plan().repeats; }
  std::size_t place_of(const RunRow& row) const;  ///< Of its case, in `cases_`.
  bool missed(const RunRow& row) const;
  double fitness(const RunRow& row, const Measure& measure) const;
  double best_within(const RunRow& row, std::int64_t evaluations) const;

  const Results* results_;
  CaseGroup cases_;
  CaseRow about_;
  std::vector<std::optional<double>> targets_;  ///< Of each case.
  std::vector<RunRow> done_;
  std::size_t failed_ = 0;
};

/// The runs in this state: "3, 5-9", cut short if there are many. Only the shard's own.
std::string runs_in_state(const Results& results, RunState state);

/// A sentence for each reason why runs are absent: damage, failure, or work still to do.
std::vector<std::string> absences(const Results& results);

}  // namespace evoterra::detail
