#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/detail/elite_tree.hpp"
#include "evoterra/framework/operators/migration.hpp"
#include "evoterra/framework/stop.hpp"

namespace evoterra {
namespace detail {
template <class Genome>
class TypedSearch;
}

/// All that a run is between two generations. The default one is a run that has not begun.
template <class Genome>
struct State {
  Progress progress;
  std::vector<Island<Genome>> islands;
  StrategyState migration;
  /// The best so far. Noisy scores of different generations do not compare, so with a noisy
  /// problem it is the best of the last one.
  Individual<Genome> best;
  std::vector<Improvement> improvements;        ///< Those of the last generation.
  std::vector<detail::Window<Genome>> windows;  ///< One for each island.

  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.progress, self.islands, self.migration, self.best),
                          detail::since<3>(self.improvements, self.windows));
  }
};

/// Evolves islands of one type of genome. The result depends on these fields alone.
template <class Genome>
struct Engine {
  using Observer = std::function<void(const State<Genome>&)>;
  using UnderWay = std::vector<std::unique_ptr<detail::OpenEvaluations<Genome>>>;

  Scorer<Genome> problem;
  std::vector<Algorithm<Genome>> islands;  ///< The algorithm of each.
  Migration migration;
  Stop stop;
  std::uint64_t seed = 1;

  /// Runs to the end, from the start or from a state that an observer kept.
  State<Genome> run(int threads = 1, const Observer& observe = {}, State<Genome> state = {}) const {
    Team::lead(threads, [&](const Team& team) {
      State<Genome> spent;
      UnderWay under_way;
      while (stop_reason(state).empty()) {
        spent = std::exchange(state, next(state, {team}, std::move(spent), &under_way));
        if (observe) observe(state);
      }
    });
    return state;
  }

  /// The stop rule that `state` meets, or an empty text.
  std::string_view stop_reason(const State<Genome>& state) const {
    Stop minimising = stop;
    if (stop.fitness) minimising.fitness = problem.oriented(*stop.fitness);
    return minimising.reason(state.progress);
  }

  /// The state one generation later. `now` is only read, so it can be saved meanwhile. The
  /// allocations of an earlier state that is `spent` are reused. The evaluations of windows go on
  /// in `under_way` after the call, unless it throws or the run ends.
  State<Genome> next(const State<Genome>& now, const detail::Execution& execution,
                     State<Genome> spent = {}, UnderWay* under_way = nullptr) const {
    UnderWay open = under_way ? std::move(*under_way) : UnderWay();
    const auto began = std::chrono::steady_clock::now();
    State<Genome> state{now.progress, {islands.size(), Island<Genome>{}}, now.migration};
    const std::int64_t generation = ++state.progress.generation;
    if (!problem.noisy) state.best = now.best;
    state.windows = now.windows;
    state.windows.resize(islands.size());

    detail::StepInfo info{execution, seed, 0, generation, stop.share_spent(now.progress)};
    info.constraint_counts = now.progress.constraint_counts;
    std::vector<Island<Genome>> rejudged;
    if (now.progress.first_threshold > 0) {
      info.threshold = detail::shrunk_threshold(problem.constraints, now.progress.first_threshold,
                                                info.share_spent);
      rejudged = under_threshold(now.islands, info.threshold);
    }
    const std::vector<Island<Genome>>& before = rejudged.empty() ? now.islands : rejudged;

    std::vector<StepContext<Genome>> contexts;
    contexts.reserve(islands.size());
    spent.islands.resize(islands.size());
    for (std::size_t i = 0; i < islands.size(); ++i) {
      if (!islands[i].traits.reuses_populations) spent.islands[i] = {};
      if (i == open.size()) open.push_back(std::make_unique<detail::OpenEvaluations<Genome>>());
      info.island = i;
      contexts.emplace_back(problem, info, std::move(spent.islands[i].population));
      contexts[i].window_ = &state.windows[i];
      contexts[i].under_way_ = open[i].get();
    }
    problem.overlap(execution.team, islands.size(), [&](std::size_t i) {
      const auto& incremental = islands[i].traits.incremental_step;
      const auto& step = execution.incremental && incremental ? incremental : islands[i].step;
      state.islands[i] =
          generation == 0 ? islands[i].start(contexts[i]) : step(before[i], contexts[i]);
    });
    keep_best(state, contexts);

    if (migration.plan && islands.size() > 1 && generation > 0 &&
        generation % migration.interval == 0) {
      migrate(state, contexts);
      keep_best(state, contexts);
    }

    tally(state, contexts, now.progress.record);
    if (generation == 0 && problem.constraints.handling == Constraints::Handling::threshold) {
      state.progress.first_threshold = first_threshold(state);
    }
    if (state.progress.evaluations > now.progress.evaluations) {
      state.progress.evaluated_in = generation;
    }
    state.progress.seconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    if (!stop_reason(state).empty()) {
      open.clear();
      conclude(state, execution);
    }
    if (under_way) *under_way = std::move(open);
    return state;
  }

 private:
  friend class detail::TypedSearch<Genome>;
  using Contexts = std::vector<StepContext<Genome>>;

  static double first_threshold(const State<Genome>& state) {
    std::vector<Score> scores;
    for (const Island<Genome>& island : state.islands) {
      for (const Individual<Genome>& one : island.population) scores.push_back(one.score);
    }
    return detail::first_threshold(scores);
  }

  static std::vector<Island<Genome>> under_threshold(std::vector<Island<Genome>> all,
                                                     double threshold) {
    for (Island<Genome>& island : all) {
      for (Individual<Genome>& one : island.population) {
        one.score.tolerated = detail::is_tolerated(one.score, threshold);
      }
    }
    return all;
  }

  /// The best tolerates no violation. So it may be one that its island did not keep.
  static void keep_best(State<Genome>& state, const Contexts& contexts) {
    const Individual<Genome>* best = &state.best;
    const auto consider = [&](const Individual<Genome>& one) {
      if (one.score.tolerated) return;
      if (best->scored_in == best->unscored || one.score < best->score) best = &one;
    };
    for (const Island<Genome>& island : state.islands) {
      for (const Individual<Genome>& one : island.population) consider(one);
    }
    for (const StepContext<Genome>& context : contexts) {
      const Individual<Genome>& one = context.scoring_.strict_best();
      if (one.scored_in != one.unscored) consider(one);
    }
    if (best != &state.best) state.best = *best;

    Progress& progress = state.progress;
    const Score& score = state.best.score;
    if (ScoreOrder::is_feasible(score)) {
      if (!(score.fitness < progress.record)) return;
      progress.record = score.fitness;
    } else {
      const bool is_first = progress.violation == 0 && progress.record == worst_fitness;
      if (!is_first && score.violation >= progress.violation) return;
    }
    progress.violation = score.violation;
    progress.improved_in = progress.generation;
  }

  /// Adds the steps' counts to the run's, and lists what improved on the `record` before them.
  static void tally(State<Genome>& state, const Contexts& contexts, double record) {
    Progress& progress = state.progress;
    for (const StepContext<Genome>& context : contexts) {
      for (const Improvement& own : context.scoring_.improvements()) {
        // An algorithm with several objectives may drop a genome whose fitness was the best.
        if (own.fitness >= record || own.fitness < progress.record) continue;
        record = own.fitness;
        state.improvements.push_back({progress.evaluations + own.evaluation, record});
      }
      context.tally(progress);
    }
    if (progress.record < record)
      state.improvements.push_back({progress.evaluations, progress.record});
    const auto goes_on = [](const StepContext<Genome>& one) { return one.finished_.empty(); };
    const bool is_over = !contexts.empty() && std::ranges::none_of(contexts, goes_on);
    progress.finished = is_over ? contexts[0].finished_ : "";
  }

  /// Adds what is known only at the end of a run to the metrics of its best individual.
  void conclude(State<Genome>& state, const detail::Execution& execution) const {
    // The best of many noisy scores is a lucky one. These samples took no part in choosing it.
    std::vector<double> fresh(problem.sampling.fresh_samples);
    std::vector<Progress> counts(fresh.size());
    Scorer<Genome> once = problem;
    once.sampling = {};
    problem.overlap(execution.team, fresh.size(), [&](std::size_t i) {
      Individual<Genome> one{state.best.genome};
      const std::uint64_t own_seed = detail::combine(seed, detail::hash_name("fresh") + i);
      // An island that does not exist keeps the journal's entries apart.
      StepContext<Genome> context(
          once, {execution, own_seed, islands.size() + i, state.progress.generation});
      context.score({&one, 1});
      context.tally(counts[i]);
      fresh[i] = problem.oriented(one.score.fitness);
    });
    Progress total = state.progress;  // A run that is extended does not count these samples.
    for (const Progress& count : counts) {
      total.failures += count.failures;
      total.recoveries += count.recoveries;
    }
    if (!fresh.empty()) detail::note_fresh_samples(state.best.score, fresh);
    if (problem.may_fail) detail::note_failures(state.best.score, total);
  }

  void migrate(State<Genome>& state, Contexts& contexts) const {
    const auto at = [&](IslandSlot slot) -> Individual<Genome>& {
      return state.islands.at(slot.island).population.at(slot.index);
    };
    std::vector<std::vector<Score>> scores;
    for (std::size_t i = 0; i < islands.size(); ++i) {
      detail::expand(islands[i], state.islands[i]);
      scores.push_back(scores_of(state.islands[i].population));
    }
    Random random = contexts[0].random("migration");
    std::vector<Move> moves = migration.plan(scores, state.migration, random);
    std::erase_if(moves, [&](const Move& move) {
      return !move.from && !islands.at(move.to.island).newcomer;
    });

    Population<Genome> migrants;
    for (const Move& move : moves) {
      if (move.from) {
        migrants.push_back(at(*move.from));
      } else {
        Random own = contexts.at(move.to.island).random("newcomer");
        migrants.push_back({islands[move.to.island].newcomer(own)});
      }
    }
    for (std::size_t i = 0; i < moves.size(); ++i) {
      const IslandSlot to = moves[i].to;
      const bool joins = islands.at(to.island).adds_migrants;
      (joins ? state.islands[to.island].population.emplace_back() : at(to)) =
          std::move(migrants[i]);
    }
    for (std::size_t i = 0; i < contexts.size(); ++i)
      contexts[i].score(state.islands[i].population);
  }
};

}  // namespace evoterra
