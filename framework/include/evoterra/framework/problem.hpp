#pragma once

#include <functional>
#include <memory>
#include <utility>

#include "evoterra/framework/batch.hpp"
#include "evoterra/framework/detail/evaluator.hpp"
#include "evoterra/framework/detail/optional_members.hpp"
#include "evoterra/framework/detail/scheduler.hpp"
#include "evoterra/io/detail/warning.hpp"

namespace evoterra {

/// How often a noisy problem is asked.
struct Sampling {
  std::size_t samples = 1;        ///< A score is the mean of this many evaluations.
  std::size_t fresh_samples = 0;  ///< At the end, the best genome is evaluated this often again.
};

namespace detail {

template <class P, class Genome, class... Extra>
concept HasFitness = requires(const P& problem, const Genome& genome, const Extra&... extra) {
  problem.fitness(genome, extra...);
};

template <class P, class Genome>
concept TakesBatches = requires(const P& problem, Batch<Genome>& batch) {
  problem.score(batch);
};

/// Only a warning follows from this, since a released problem may negate its own fitness by it.
template <class Member, class P>
bool is_switched_off(const P& problem) {
  bool on = true;
  if constexpr (members::Gives<Member, const P, bool>) members::Finder().value<Member>(problem, on);
  return !on;
}

/// How a problem's scores are to be taken.
struct ScoreOptions {
  template <class P>
  void find_in(P& problem, members::Finder& finder) {
    finder.flag<members::noisy>(problem, noisy);
    if constexpr (members::named<members::maximize, P>()) {
      finder.flag<members::maximize>(problem, maximize);
    } else {
      finder.flag<members::maximise>(problem, maximize);
    }
    if (!maximize && (is_switched_off<members::minimize>(problem) ||
                      is_switched_off<members::minimise>(problem))) {
      warn_once(
          "a problem's member `minimize` is false, but has no effect; if a higher fitness is "
          "better, write `bool maximize = true`");
    }
    finder.flag<members::may_fail>(problem, may_fail);
    finder.value<members::sampling>(problem, sampling);
  }

  bool noisy = false;
  bool maximize = false;
  bool may_fail = false;
  Sampling sampling;
  std::size_t cache_size = 0;  ///< See ScoreCache.
  Constraints constraints;
  bool states_constraints = false;  ///< Whether the experiment has set `constraints`.
  bool obeys_constraints = true;    ///< See Batch.
};

}  // namespace detail

/// A problem names its `Genome` and scores it, from many threads at once, by one of
///
///     double fitness(const Genome&) const;          // or returning a Score
///     double fitness(const Genome&, Seeds) const;   // likewise
///     void score(Batch<Genome>&) const;
///
/// It may add any of these, as a data member or as a function that returns the value:
///
///     bool maximize;       // The engine then holds its scores negated.
///     bool noisy;          // Scores depend on the seeds; survivors are scored again and again.
///     Sampling sampling;   // Asks for means of several evaluations.
///     bool may_fail;       // The results count the scores that are marked as failed.
template <class P>
concept Problem = detail::HasFitness<P, typename P::Genome> ||
    detail::HasFitness<P, typename P::Genome, Seeds> || detail::TakesBatches<P, typename P::Genome>;

/// Any problem on one type of genome.
template <class Genome>
struct Scorer : detail::ScoreOptions {
  Scorer() = default;

  template <class P, class = typename P::Genome>
  Scorer(P problem) : Scorer(std::make_shared<P>(std::move(problem))) {}

  template <class P, class = typename P::Genome>
  explicit Scorer(const std::shared_ptr<P>& problem) {
    detail::members::Finder finder;
    *this = Scorer(problem, finder, [](Seeds seeds, const auto& /*batch*/) { return seeds; });
  }

  /// For the project's own use. `context_of(seeds, batch)` is offered to `fitness` first.
  template <class P, class ContextOf>
  Scorer(const std::shared_ptr<P>& problem, detail::members::Finder& finder, ContextOf context_of) {
    find_in(*problem, finder);
    if constexpr (requires { workers = problem->own_workers(); }) workers = problem->own_workers();
    if constexpr (requires { adopt = problem->refinement_reader(); }) {
      adopt = problem->refinement_reader();
    }
    if constexpr (detail::members::named<detail::members::open_evaluator, P>()) {
      detail::members::Finder().function<detail::members::open_evaluator>(problem, open_);
    } else {
      score = [problem, context_of](Batch<Genome>& batch) {
        score_by(std::as_const(*problem), batch, context_of);
      };
    }
  }

  /// A fitness that the engine holds as the problem gave it, or the other way round.
  double oriented(double fitness) const { return maximize ? -fitness : fitness; }

  /// For the engine. It refers to this scorer. That of a window is given the team to work on.
  std::unique_ptr<detail::Evaluator<Genome>> evaluator(const Team* background = nullptr) const {
    std::unique_ptr<detail::Evaluator<Genome>> own;
    if (open_) {
      own = open_({});
    } else if (background != nullptr) {
      own = std::make_unique<detail::BackgroundEvaluator<Genome>>(score, *background);
    } else {
      own = std::make_unique<detail::ThreadEvaluator<Genome>>(score);
    }
    return hooks ? hooks->wrap(std::move(own)) : std::move(own);
  }

  /// For the project's own use. From now on, `open` makes the evaluators.
  void schedule(detail::Scheduler& scheduler, detail::OpenEvaluator<Genome> open) {
    scheduler_ = &scheduler;
    open_ = std::move(open);
  }

  /// For the engine: Team::for_each, for calls that ask for scores.
  void overlap(const Team& team, std::size_t count,
               const std::function<void(std::size_t)>& body) const {
    scheduler_ != nullptr ? scheduler_->overlap(team, count, body) : team.for_each(count, body);
  }

  std::function<void(Batch<Genome>&)> score;
  std::optional<detail::Workers> workers;            ///< For the project's own use.
  detail::EvaluationHooks<Genome>* hooks = nullptr;  ///< For the project's own use.
  /// For the project's own use. Replaces a genome by its score's `refinement`, and returns the
  /// evaluations that finding it took.
  std::function<std::int64_t(Genome&, std::span<const std::uint64_t>)> adopt;

 private:
  template <class P, class ContextOf>
  static void score_by(const P& problem, Batch<Genome>& batch, const ContextOf& context_of) {
    if constexpr (detail::TakesBatches<P, Genome>) {
      problem.score(batch);
    } else {
      batch.score_each([&](const Genome& genome, [[maybe_unused]] Seeds seeds) {
        if constexpr (detail::HasFitness<P, Genome, decltype(context_of(seeds, batch))>) {
          const auto context = context_of(seeds, batch);
          return problem.fitness(genome, context);
        } else if constexpr (requires { problem.fitness(genome, seeds); }) {
          return problem.fitness(genome, seeds);
        } else {
          static_assert(detail::HasFitness<P, Genome>,
                        "write a public `double fitness(const Genome&) const`; it must be const, "
                        "since many threads call it at once");
          return problem.fitness(genome);
        }
      });
    }
  }

  detail::OpenEvaluator<Genome> open_;
  detail::Scheduler* scheduler_ = nullptr;
};

}  // namespace evoterra
