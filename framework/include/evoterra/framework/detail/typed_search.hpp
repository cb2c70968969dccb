#pragma once

#include <algorithm>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "evoterra/framework/detail/answer_store.hpp"
#include "evoterra/framework/detail/problem_definition.hpp"
#include "evoterra/framework/detail/search.hpp"
#include "evoterra/framework/engine.hpp"
#include "evoterra/io/detail/archive.hpp"

namespace evoterra::detail {

/// A score with the signs that the problem gave its fitness and objectives.
template <class Genome>
Score as_given(Score score, const Scorer<Genome>& problem) {
  score.fitness = problem.oriented(score.fitness);
  for (double& objective : score.objectives) objective = problem.oriented(objective);
  return score;
}

/// The same state with every genome converted.
template <class To, class From, class Convert>
State<To> with_genomes(const State<From>& state, const Convert& convert) {
  const auto converted = [&](const Individual<From>& one) {
    const bool exists = one.scored_in != one.unscored;
    return Individual<To>{exists ? convert(one.genome) : To{}, one.score, one.scored_in};
  };
  State<To> result{state.progress, {}, state.migration, converted(state.best), state.improvements};
  for (const Island<From>& island : state.islands) {
    Island<To>& copy = result.islands.emplace_back(Island<To>{.memory = island.memory});
    for (const auto& one : island.population) copy.population.push_back(converted(one));
  }
  for (const Window<From>& window : state.windows) {
    Window<To>& copy = result.windows.emplace_back(Window<To>{window.taken_in});
    for (const auto& [one, bred_in] : window.open) {
      copy.open.push_back({{convert(one.genome), one.score, one.scored_in}, bred_in});
    }
  }
  return result;
}

template <class Genome>
class TypedSearch final : public Search {
 public:
  TypedSearch(Engine<Genome> engine, const GenomeOutput<Genome>& output, RunLabel label = {})
      : engine_(std::move(engine)),
        output_(output),
        label_(label),
        answers_(output, engine_.problem.cache_size) {
    if (answers_.cache.is_on()) engine_.problem.hooks = &answers_;
  }

  void advance(const Team& team, std::stop_token interruption) override {
    if (interruption.stop_requested()) throw Interrupted();
    journal_.begin();
    for (std::vector<Evaluation>& of_island : answers_.log) of_island.clear();
    const Execution execution{team, std::move(interruption), &journal_, true, label_};
    State<Genome> next = engine_.next(state_, execution, std::exchange(spent_, {}), &under_way_);
    std::vector<std::uint64_t> first_open;
    for (const Window<Genome>& window : next.windows) {
      first_open.push_back(window.taken_in * engine_.problem.sampling.samples);
    }
    const std::scoped_lock lock(mutex_);
    spent_ = std::exchange(state_, std::move(next));
    journal_.end(first_open);
  }

  std::string_view stop_reason() const override { return engine_.stop_reason(state_); }

  std::vector<Statistics> statistics() const override {
    std::vector<Statistics> rows;
    for (std::size_t i = 0; i < state_.islands.size(); ++i) {
      std::vector<Sample> samples;
      samples.reserve(state_.islands[i].population.size());
      for_each_in(i, [&](const Individual<Genome>& one) { samples.push_back(sample_of(one)); });
      Statistics& row = rows.emplace_back(summarise(samples, has_constraints()));
      row.best_fitness = engine_.problem.oriented(row.best_fitness);
      row.mean_fitness = engine_.problem.oriented(row.mean_fitness);
      if (const auto& metrics_of = engine_.islands[i].generation_metrics) {
        const std::vector<Metric> own = metrics_of(state_.islands[i], engine_.problem.maximize);
        row.metrics.insert(row.metrics.end(), own.begin(), own.end());
      }
    }
    return rows;
  }

  void finish(std::string reason, const Team& team, std::stop_token interruption) override {
    if (!stop_reason().empty()) return;
    under_way_.clear();
    State<Genome> last = state_;
    last.progress.finished = std::move(reason);
    engine_.conclude(last, {team, std::move(interruption), nullptr, true, label_});
    const std::scoped_lock lock(mutex_);
    state_ = std::move(last);
  }

  Member best() const override { return member({0, &state_.best}); }

  std::vector<Improvement> improvements() const override {
    std::vector<Improvement> all = state_.improvements;
    for (Improvement& one : all) one.fitness = engine_.problem.oriented(one.fitness);
    return all;
  }

  void log_evaluations() override {
    answers_.log.resize(engine_.islands.size());
    engine_.problem.hooks = &answers_;
  }

  std::vector<Evaluation> evaluations() const override {
    std::vector<Evaluation> all;
    for (const auto& own : answers_.log) all.insert(all.end(), own.begin(), own.end());
    std::int64_t number = state_.progress.evaluations - std::ssize(all);
    for (Evaluation& one : all) {
      one.number = ++number;
      one.generation = state_.progress.generation;
      one.member.score = as_given(std::move(one.member.score), engine_.problem);
      one.member.score.errors.clear();
      one.member.score.refinement.clear();
    }
    return all;
  }

  Outcome outcome(bool with_population) const override {
    Individual<Genome> best = state_.best;
    if (has_constraints()) note_feasibility(best.score);
    Outcome outcome{member({0, &best}), output_.all_metrics(best)};
    for (std::size_t i = 0; i < engine_.islands.size(); ++i) {
      const auto& acting = engine_.islands[i].traits.acting;
      const Algorithm<Genome>& algorithm =
          acting && i < state_.islands.size() ? *acting(state_.islands[i]) : engine_.islands[i];
      if (algorithm.collect) add_collection(algorithm, outcome);
      const std::string column = "auto." + algorithm.traits.chosen;
      if (column != "auto." && std::ranges::count(outcome.metrics, column, &Metric::name) == 0) {
        outcome.metrics.push_back({column, 1});
      }
    }
    if (output_.revise) output_.revise(outcome, state_.progress);
    if (with_population) {
      for (const Located& one : everyone())
        outcome.collections["population"].push_back(member(one));
    }
    return outcome;
  }

  Progress progress() const override {
    const std::scoped_lock lock(mutex_);
    Progress progress = state_.progress;
    progress.record = engine_.problem.oriented(progress.record);
    return progress;
  }

  Snapshot save() const override {
    const std::scoped_lock lock(mutex_);
    const auto has_tree = [](const auto& one) { return bool{one.traits.incremental_step}; };
    if (std::ranges::none_of(engine_.islands, has_tree)) return snapshot_of(state_);
    return snapshot_of(whole_state());
  }

  std::string last_state() const override {
    State<Genome> whole = whole_state();
    whole.progress.seconds = 0;
    return saved(whole, {}, answers_.cache.save(ScoreCache::Order::by_digest));
  }

  void set_seconds(double seconds) override {
    const std::scoped_lock lock(mutex_);
    state_.progress.seconds = seconds;
  }

  void load(std::string_view bytes) override {
    under_way_.clear();
    auto [stored, entries, cache] = from_versioned<Saved>(bytes);
    if (stored.islands.size() != (stored.progress.generation < 0 ? 0 : engine_.islands.size())) {
      throw std::runtime_error("the saved state does not belong to this run");
    }
    const std::scoped_lock lock(mutex_);
    if constexpr (Storable<Genome>) {
      state_ = std::move(stored);
    } else {
      state_ = with_genomes<Genome>(stored, output_.parse);
    }
    journal_.reset(std::move(entries));
    answers_.cache.load(cache);
  }

 private:
  using Stored = std::conditional_t<Storable<Genome>, Genome, std::string>;

  struct Saved {
    State<Stored> state;
    Journal::Entries journal;
    std::string cache;

    static auto fields(auto& self) {
      return std::tuple_cat(std::tie(self.state, self.journal), since<3>(self.cache));
    }
  };

  struct Located {
    std::size_t island;
    const Individual<Genome>* individual;
  };

  bool has_constraints() const {
    return engine_.problem.states_constraints || state_.progress.constraint_counts.any();
  }

  State<Genome> whole_state() const {
    State<Genome> whole = state_;
    for (std::size_t i = 0; i < whole.islands.size(); ++i) {
      expand(engine_.islands[i], whole.islands[i]);
    }
    return whole;
  }

  Snapshot snapshot_of(const State<Genome>& state) const {
    return {state.progress.generation,
            saved(state, journal_.entries(), answers_.cache.save(ScoreCache::Order::by_age))};
  }

  std::string saved(const State<Genome>& state, const Journal::Entries& journal,
                    const std::string& cache) const {
    if constexpr (Storable<Genome>) {
      return with_version(std::tie(state, journal, cache));
    } else {
      const State<Stored> stored = with_genomes<std::string>(state, output_.text);
      return with_version(std::tie(stored, journal, cache));
    }
  }

  template <class Visit>
  void for_each_in(std::size_t island, const Visit& visit) const {
    for_each_individual(engine_.islands[island], state_.islands[island], visit);
  }

  std::vector<Located> everyone() const {
    std::vector<Located> all;
    for (std::size_t i = 0; i < state_.islands.size(); ++i) {
      for_each_in(i, [&](const Individual<Genome>& one) { all.push_back({i, &one}); });
    }
    return all;
  }

  Member member(const Located& one) const {
    Member result{one.island, output_.text(one.individual->genome),
                  as_given(one.individual->score, engine_.problem)};
    result.score.errors.clear();
    if (has_constraints()) note_feasibility(result.score);
    return result;
  }

  /// The first algorithm to name a collection draws it from all islands together.
  void add_collection(const Algorithm<Genome>& algorithm, Outcome& outcome) const {
    const std::string& name = algorithm.collection;
    if (outcome.collections.contains(name)) return;
    const std::vector<Located> all = everyone();
    std::vector<Score> scores;
    scores.reserve(all.size());
    for (const Located& one : all) scores.emplace_back(one.individual->score).tolerated = false;
    Collection collection = algorithm.collect(scores, engine_.problem.maximize);

    std::vector<Member>& members = outcome.collections[name];
    for (const std::size_t i : collection.members) members.push_back(member(all.at(i)));
    for (Metric& metric : collection.metrics) {
      const bool taken = std::ranges::count(outcome.metrics, metric.name, &Metric::name) > 0;
      if (taken) metric.name = name + "." + metric.name;
      outcome.metrics.push_back(std::move(metric));
    }
  }

  Engine<Genome> engine_;
  const GenomeOutput<Genome>& output_;
  RunLabel label_;
  mutable std::mutex mutex_;  ///< Held while the state is replaced, or read by another thread.
  State<Genome> state_;
  State<Genome> spent_;
  Journal journal_;
  AnswerStore<Genome> answers_;
  typename Engine<Genome>::UnderWay under_way_;  ///< Last, since it refers to the others.
};

}  // namespace evoterra::detail
