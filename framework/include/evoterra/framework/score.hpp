#pragma once

#include <cmath>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <tuple>
#include <vector>

#include "evoterra/compat/names.hpp"
#include "evoterra/framework/artifact.hpp"
#include "evoterra/framework/metric.hpp"
#include "evoterra/io/detail/archive.hpp"

namespace evoterra {

/// The engine turns every fitness that is not finite into this one, so that none can win.
inline constexpr double worst_fitness = std::numeric_limits<double>::infinity();

/// What a problem says of a genome. Lower is better. Most problems give the fitness alone.
struct Score {
  double fitness = worst_fitness;
  std::vector<double> objectives;   ///< For algorithms with several objectives.
  std::vector<double> errors;       ///< One for each test case, for lexicase selection.
  std::vector<double> descriptors;  ///< How the genome behaves, for archives of diverse genomes.
  std::uint64_t size = 0;           ///< The genome's size. The engine fills it in.
  std::vector<Metric> metrics;      ///< Those of the best genome go into the results.
  bool failed = false;              ///< An attempt to evaluate the genome failed.
  bool recovered = false;           ///< A later attempt then succeeded.
  std::vector<double> constraints;  ///< Each is satisfied if it is 0 or less.
  std::vector<double> equalities;   ///< Each is satisfied if it is 0, within a tolerance.
  double violation = 0;             ///< By how much they are not. The engine fills it in.
  bool tolerated = false;           ///< The violation is under the run's threshold, for now.
  /// For the project's own use: an improved genome, to which this score belongs. It travels with
  /// the score through caches, journals and ranks, until the engine hands it to `Scorer::adopt`.
  std::vector<std::uint64_t> refinement;

  friend bool operator==(const Score&, const Score&) = default;

  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.fitness, self.objectives, self.errors, self.descriptors,
                                   self.size, self.metrics, self.failed, self.recovered),
                          detail::since<3>(self.constraints, self.equalities, self.violation,
                                           self.tolerated, self.refinement));
  }
};

/// Decides which score is better, for all algorithms and operators.
struct ScoreOrder {
  /// A score's place in the order, small enough to sort and to keep in heaps. Lower is better.
  struct Key {
    double violation = 0;
    double fitness = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the implied `< 0`.
    friend auto operator<=>(const Key&, const Key&) = default;
  };

  /// `penalty` is added to the fitness.
  static Key key(const Score& score, double penalty) {
    return {key(score).violation, number(score) + penalty};
  }

  /// A score without a finite fitness is the worst, unless a violation says how far off it is.
  static Key key(const Score& score) {
    if (score.fitness < worst_fitness) return {excess(score), score.fitness};
    return {score.violation > 0 ? score.violation : worst_fitness, worst_fitness};
  }

  /// Of equal scores, neither is better.
  static bool better(const Score& a, const Score& b) { return key(a) < key(b); }

  /// Whether `a` has the smaller violation, or else is better in one objective and worse in none.
  static bool dominates(const Score& a, const Score& b);

  /// The fitness, for parts that compute with it. It is `worst_fitness` if it is not finite.
  static double number(const Score& score) {
    return score.fitness < worst_fitness ? score.fitness : worst_fitness;
  }

  /// The same in the order of the scores: one with a violation gets that, on top of the highest
  /// fitness among those without.
  static std::vector<double> numbers(std::span<const Score> scores);

  static bool is_feasible(const Score& score) { return score.violation == 0; }

  /// The violation that counts in comparisons.
  static double excess(const Score& score) { return score.tolerated ? 0 : score.violation; }

  /// Whether the score may count in a mean, a front or an archive: it is finite and feasible.
  static bool is_valid(const Score& score) {
    return std::isfinite(number(score)) && is_feasible(score);
  }
};

inline bool operator<(const Score& a, const Score& b) { return ScoreOrder::better(a, b); }

/// The indexes of the `count` best scores, best first. Of equal scores the earlier is the better.
std::vector<std::size_t> best_of(std::span<const Score> scores, std::size_t count);

/// The indexes of the `count` worst scores, worst first.
std::vector<std::size_t> worst_of(std::span<const Score> scores, std::size_t count);

}  // namespace evoterra
