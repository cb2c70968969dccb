#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>

#include "evoterra/framework/constraints.hpp"

namespace evoterra {

class Settings;

/// How far a run has come.
struct Progress {
  std::int64_t generation = -1;   ///< The last one finished; the first population is generation 0.
  std::int64_t evaluations = 0;   ///< Scores asked for, on all islands.
  double record = worst_fitness;  ///< The best fitness so far, of the feasible genomes.
  std::int64_t improved_in = 0;   ///< The generation that set the record.
  std::int64_t evaluated_in = 0;  ///< The last generation that asked for a score.
  double seconds = 0;
  std::int64_t failures = 0;    ///< Evaluations in which an attempt failed.
  std::int64_t recoveries = 0;  ///< Those of them in which a later attempt succeeded.
  double violation = 0;         ///< The least so far.
  double first_threshold = 0;   ///< See Constraints.
  detail::ConstraintCounts constraint_counts;
  std::string finished;                ///< Why the algorithms have nothing left to do; else empty.
  std::int64_t local_evaluations = 0;  ///< Those that the problem spent on improving genomes.

  static auto fields(auto& self) {
    return std::tuple_cat(
        std::tie(self.generation, self.evaluations, self.record, self.improved_in,
                 self.evaluated_in, self.seconds, self.failures, self.recoveries),
        detail::since<3>(self.violation, self.first_threshold, self.constraint_counts,
                         self.finished, self.local_evaluations));
  }
};

/// An evaluation that bettered the best fitness of the feasible genomes. A generation's evaluations
/// are numbered island by island.
struct Improvement {
  std::int64_t evaluation = 0;  ///< From 1.
  double fitness = 0;

  friend bool operator==(const Improvement&, const Improvement&) = default;
  static auto fields(auto& self) { return std::tie(self.evaluation, self.fitness); }
};

/// When a run ends: after the first generation that meets any of these.
struct Stop {
  std::optional<std::int64_t> generations;
  std::optional<double> fitness;
  std::optional<std::int64_t> evaluations;
  std::optional<std::int64_t> stagnation;  ///< Generations since the best fitness improved.
  std::optional<double> seconds;

  /// The name of the rule that is met, or an empty text. A run that only new scores could end
  /// stops as "stalled" once it has asked for none in 1,000 generations.
  std::string_view reason(const Progress& progress) const;

  /// How much of `generations` or `evaluations` is used up, from 0 to 1; 0 if neither is set.
  double share_spent(const Progress& progress) const;

  void declare(Settings& settings);
};

/// The experiment's stop rules, for a part whose course depends on them. A run with such a part
/// cannot be extended to a larger budget: it is computed again.
Stop planned_stop(Settings& settings);

}  // namespace evoterra
