#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stop_token>
#include <utility>

#include "evoterra/framework/detail/execution.hpp"
#include "evoterra/framework/detail/genome.hpp"
#include "evoterra/framework/population.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra {

/// The randomness that a problem may use.
struct Seeds {
  std::uint64_t evaluation = 0;  ///< Differs for every evaluation.
  std::uint64_t generation = 0;  ///< The same for a whole generation, on all islands.
};

namespace detail {

template <class Genome>
struct Request {
  Individual<Genome>* individual;
  std::uint64_t evaluation;  ///< Its number within the island's step.
};

template <class Genome>
class CachingEvaluator;

template <class Genome>
class TypedJob;

}  // namespace detail

/// Genomes that wait for their scores. A problem that has work to share between them takes the
/// whole batch, and then calls `score_each`, or `set` for every index.
template <class Genome>
class Batch {
 public:
  Batch(std::span<const detail::Request<Genome>> requests, const detail::StepInfo& step,
        bool maximize, bool obeys_constraints = true)
      : requests_(requests),
        step_(step),
        interruption_(&step.execution.interruption),
        maximize_(maximize),
        obeys_constraints_(obeys_constraints) {}

  std::size_t size() const { return requests_.size(); }
  const Genome& genome(std::size_t i) const { return requests_[i].individual->genome; }
  std::uint64_t generation_seed() const { return step_.generation_seed(); }
  Seeds seeds(std::size_t i) const {
    return {step_.evaluation_seed(requests_[i].evaluation), generation_seed()};
  }

  std::int64_t generation() const { return step_.generation; }
  std::uint64_t run() const { return step_.execution.label.run; }
  std::uint64_t repeat() const { return step_.execution.label.repeat; }

  /// Whether the keys "constraints" and "equalities" count in a worker's or Python's answer.
  bool obeys_constraints() const { return obeys_constraints_; }

  /// With `problem.cache`, some genome that the run has had an answer for; or null.
  const Genome* cached_genome() const { return cached_genome_; }

  /// Set when the run is to stop. A slow problem may then throw Interrupted.
  const std::stop_token& interruption() const { return *interruption_; }

  /// Gives a genome its score. Different indexes may be set from different threads.
  void set(std::size_t i, double fitness) { set(i, Score{.fitness = fitness}); }
  void set(std::size_t i, Score score) {
    score.fitness = minimised(score.fitness);
    for (double& objective : score.objectives) objective = minimised(objective);
    for (double& error : score.errors) error = minimised(error);
    score.size = detail::genome_size(genome(i));
    if (detail::Journal* journal = step_.execution.journal) {
      journal->note({step_.island, requests_[i].evaluation}, score);
    }
    requests_[i].individual->score = std::move(score);
    requests_[i].individual->scored_in = step_.generation;
  }

  /// Scores every genome by `fitness(genome)` or `fitness(genome, seeds)`, on all free threads.
  template <class Fitness>
  void score_each(const Fitness& fitness) {
    step_.execution.team.for_each(size(), [&](std::size_t i) {
      if (interruption().stop_requested()) throw Interrupted();
      if constexpr (requires { fitness(genome(i), seeds(i)); }) {
        set(i, fitness(genome(i), seeds(i)));
      } else {
        set(i, fitness(genome(i)));
      }
    });
  }

 private:
  friend class detail::TypedJob<Genome>;

  friend class detail::CachingEvaluator<Genome>;

  double minimised(double value) const {
    if (!std::isfinite(value)) return worst_fitness;
    return maximize_ ? -value : value;
  }

  std::span<const detail::Request<Genome>> requests_;
  const detail::StepInfo& step_;
  const std::stop_token* interruption_;
  bool maximize_;
  bool obeys_constraints_;
  const Genome* cached_genome_ = nullptr;
};

}  // namespace evoterra
