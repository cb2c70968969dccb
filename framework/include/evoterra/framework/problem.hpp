#pragma once

#include <functional>
#include <memory>
#include <utility>

#include "evoterra/framework/batch.hpp"

namespace evoterra {

/// How often a noisy problem is asked.
struct Sampling {
  std::size_t samples = 1;        ///< A score is the mean of this many evaluations.
  std::size_t fresh_samples = 0;  ///< At the end, the best genome is evaluated this often again.
};

/// A problem names its `Genome` and scores it, from many threads at once, by one of
///
///     double fitness(const Genome&) const;          // or returning a Score
///     double fitness(const Genome&, Seeds) const;   // likewise
///     void score(Batch<Genome>&) const;
///
/// It may add `bool noisy() const`, true if a genome's score depends on the seeds. Survivors are
/// then scored again in every generation. `Sampling sampling() const` asks for means. With
/// `bool maximize() const` true, the engine holds its scores negated. With `bool may_fail() const`
/// true, the results count the scores that are marked as failed.
template <class P>
concept Problem = requires(const P& problem, const typename P::Genome& genome,
                           Batch<typename P::Genome>& batch) {
  requires(
      requires { problem.fitness(genome); } || requires { problem.fitness(genome, Seeds{}); } ||
      requires { problem.score(batch); });
};

/// Any problem on one type of genome.
template <class Genome>
struct Scorer {
  Scorer() = default;

  template <Problem P>
  Scorer(P problem) : Scorer(std::make_shared<const P>(std::move(problem))) {}

  template <Problem P>
  explicit Scorer(const std::shared_ptr<P>& problem)
      : score([problem](Batch<Genome>& batch) { score_by(std::as_const(*problem), batch); }) {
    if constexpr (requires { problem->noisy(); }) noisy = problem->noisy();
    if constexpr (requires { problem->maximize(); }) maximize = problem->maximize();
    if constexpr (requires { problem->sampling(); }) sampling = problem->sampling();
    if constexpr (requires { problem->may_fail(); }) may_fail = problem->may_fail();
  }

  /// A fitness that the engine holds as the problem gave it, or the other way round.
  double oriented(double fitness) const { return maximize ? -fitness : fitness; }

  std::function<void(Batch<Genome>&)> score;
  bool noisy = false;
  bool maximize = false;
  bool may_fail = false;
  Sampling sampling;

 private:
  template <class P>
  static void score_by(const P& problem, Batch<Genome>& batch) {
    if constexpr (requires { problem.score(batch); }) {
      problem.score(batch);
    } else if constexpr (requires { problem.fitness(batch.genome(0), Seeds{}); }) {
      batch.score_each([&](const Genome& one, Seeds seeds) { return problem.fitness(one, seeds); });
    } else {
      batch.score_each([&](const Genome& one) { return problem.fitness(one); });
    }
  }
};

}  // namespace evoterra
