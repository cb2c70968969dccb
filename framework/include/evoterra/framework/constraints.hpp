#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>

#include "evoterra/framework/score.hpp"

namespace evoterra {

class Settings;

/// How the constraints of scores are obeyed.
struct Constraints {
  enum class Handling {
    /// The smaller violation wins, and then the better fitness (Deb, An Efficient Constraint
    /// Handling Method for Genetic Algorithms).
    feasibility_first,
    /// The same, but a violation under a threshold counts as none. The threshold shrinks to 0
    /// (Takahama and Sakai, Constrained Optimization by the ε Constrained Differential Evolution).
    threshold
  };

  Handling handling = Handling::feasibility_first;
  double tolerance = 1e-4;  ///< Of equalities.
  double until = 0.5;       ///< The share of the budget after which the threshold is 0.

  /// The sum of all that exceeds 0, or the tolerance. It is infinite if a value is NaN.
  double violation(const Score& score) const;

  void declare(Settings& settings);
};

namespace detail {

/// The threshold at the start: the violation that a fifth of the first genomes stay within.
double first_threshold(std::span<const Score> scores);

double shrunk_threshold(const Constraints& constraints, double first, double share_of_budget);

inline bool is_tolerated(const Score& score, double threshold) {
  return score.violation > 0 && score.violation <= threshold;
}

/// How many constraints and equalities each score of a run has.
struct ConstraintCounts {
  bool is_known = false;
  std::uint64_t constraints = 0;
  std::uint64_t equalities = 0;

  /// Unknown for a score that may lack them, since it has no finite fitness either.
  static ConstraintCounts of(const Score& score) {
    const bool has_any = !score.constraints.empty() || !score.equalities.empty();
    return {has_any || score.fitness < worst_fitness, score.constraints.size(),
            score.equalities.size()};
  }

  bool any() const { return constraints + equalities > 0; }
  bool fit(const ConstraintCounts& other) const {
    return !is_known || !other.is_known || *this == other;
  }

  /// Takes the other's if these are unknown. Throws InputError if they do not fit.
  void join(const ConstraintCounts& other);

  friend bool operator==(const ConstraintCounts&, const ConstraintCounts&) = default;
  static auto fields(auto& self) {
    return std::tie(self.is_known, self.constraints, self.equalities);
  }
};

/// Adds the metrics `feasible` and `violation`.
void note_feasibility(Score& score);

}  // namespace detail
}  // namespace evoterra
