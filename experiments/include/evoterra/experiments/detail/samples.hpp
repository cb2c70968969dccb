// The values that a case's runs give a metric: what tables, tests and plots start from.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// What is read from each run.
struct Measure {
  std::string metric;  ///< One of `metric_names`.
  /// With best_fitness: the best that was recorded within this many evaluations.
  std::optional<std::int64_t> at_evaluations;
  /// A run that missed its target has an infinite cost.
  bool misses_last = false;
};

/// best_fitness, generations, evaluations, seconds, and the problems' own.
std::vector<std::string> metric_names(const Results& results);

/// Throws InputError unless the results have this metric.
void require_metric(const Results& results, const std::string& name);

/// Whether the metric tells what a run has spent.
bool is_cost(std::string_view metric);

/// The place of the swept key that has this name, or that alone ends in it. Throws InputError.
std::size_t find_axis(const SweepPlan& plan, const std::string& name);

/// `stop.fitness`, if the case has one.
std::optional<double> target_of(const CaseRow& row);

/// The runs of one case.
class CaseRuns {
 public:
  CaseRuns(const Results& results, std::size_t number);

  const CaseRow& about() const { return about_; }
  const std::vector<RunRow>& done() const { return done_; }  ///< Without their genomes.
  std::size_t failed() const { return failed_; }
  std::size_t missing() const { return results_->plan().repeats - done_.size() - failed_; }

  bool has_target() const { return target_.has_value(); }
  /// How many of the runs that are done fell short of the target; 0 if there is none.
  std::size_t misses() const;

  /// One for each repeat; NaN where there is none. A fitness that is not finite is the worst.
  std::vector<double> values(const Measure& measure) const;

  double worst() const;
  /// The better of two, where one that is not finite is the worst.
  double better(double record, double fitness) const;

 private:
  bool missed(const RunRow& row) const;
  double value(const RunRow& row, const Measure& measure) const;
  double best_within(const RunRow& row, std::int64_t evaluations) const;

  const Results* results_;
  CaseRow about_;
  std::optional<double> target_;
  std::vector<RunRow> done_;
  std::size_t failed_ = 0;
};

/// The runs in this state: "3, 5-9", cut short if there are many. Only the shard's own.
std::string runs_in_state(const Results& results, RunState state);

/// A sentence for each reason why runs are absent: damage, failure, or work still to do.
std::vector<std::string> absences(const Results& results);

}  // namespace evoterra::detail
