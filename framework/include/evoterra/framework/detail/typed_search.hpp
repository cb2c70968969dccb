#pragma once

#include <algorithm>
#include <functional>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "evoterra/framework/detail/archive.hpp"
#include "evoterra/framework/detail/search.hpp"
#include "evoterra/framework/engine.hpp"

namespace evoterra::detail {

/// A score with the signs that the problem gave its fitness and objectives.
template <class Genome>
Score as_given(Score score, const Scorer<Genome>& problem) {
  score.fitness = problem.oriented(score.fitness);
  for (double& objective : score.objectives) objective = problem.oriented(objective);
  return score;
}

/// How a problem presents its genomes.
template <class Genome>
struct Presentation {
  std::function<std::string(const Genome&)> text;
  std::function<Genome(std::string_view)> parse;
  std::function<std::vector<Metric>(const Genome&)> metrics;

  std::vector<Metric> all_metrics(const Individual<Genome>& one) const {
    std::vector<Metric> all = metrics(one.genome);
    all.insert(all.end(), one.score.metrics.begin(), one.score.metrics.end());
    return all;
  }

  Member member(const Individual<Genome>& one, const Scorer<Genome>& problem) const {
    Member member{.genome = text(one.genome), .score = as_given(one.score, problem)};
    member.score.errors.clear();
    return member;
  }
};

/// The same state with every genome converted.
template <class To, class From, class Convert>
State<To> with_genomes(const State<From>& state, const Convert& convert) {
  const auto converted = [&](const Individual<From>& one) {
    const bool exists = one.scored_in != one.unscored;
    return Individual<To>{exists ? convert(one.genome) : To{}, one.score, one.scored_in};
  };
  State<To> result{state.progress, {}, state.migration, converted(state.best)};
  for (const Island<From>& island : state.islands) {
    Island<To>& copy = result.islands.emplace_back(Island<To>{.memory = island.memory});
    for (const auto& one : island.population) copy.population.push_back(converted(one));
  }
  return result;
}

template <class Genome>
class TypedSearch final : public Search {
 public:
  TypedSearch(Engine<Genome> engine, const Presentation<Genome>& presentation)
      : engine_(std::move(engine)), presentation_(presentation) {}

  void advance(const Team& team, std::stop_token interruption) override {
    if (interruption.stop_requested()) throw Interrupted();
    journal_.begin();
    const Execution execution{team, std::move(interruption), &journal_};
    State<Genome> next = engine_.next(state_, execution, std::exchange(spent_, {}));
    const std::scoped_lock lock(mutex_);
    spent_ = std::exchange(state_, std::move(next));
    journal_.reset({});
  }

  std::string_view stop_reason() const override { return engine_.stop_reason(state_); }

  std::vector<Statistics> statistics() const override {
    std::vector<Statistics> rows;
    for (const Island<Genome>& island : state_.islands) {
      Statistics& row = rows.emplace_back(statistics_of(island.population));
      row.best_fitness = engine_.problem.oriented(row.best_fitness);
      row.mean_fitness = engine_.problem.oriented(row.mean_fitness);
    }
    return rows;
  }

  Outcome outcome(bool with_population) const override {
    Outcome outcome{presentation_.member(state_.best, engine_.problem),
                    presentation_.all_metrics(state_.best)};
    for (const Algorithm<Genome>& algorithm : engine_.islands) {
      if (algorithm.collect) add_collection(algorithm, outcome);
    }
    if (with_population) {
      for (const Seat seat : seats()) outcome.collections["population"].push_back(member_at(seat));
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
    Writer writer;
    writer.write(snapshot_version);
    if constexpr (Storable<Genome>) {
      writer.write(state_);
    } else {
      writer.write(with_genomes<std::string>(state_, presentation_.text));
    }
    writer.write(journal_.entries());
    return {state_.progress.generation, writer.take()};
  }

  void load(std::string_view bytes) override {
    Reader reader(bytes);
    if (reader.read<std::uint32_t>() != snapshot_version) {
      throw std::runtime_error("the saved state has a version that this release does not know");
    }
    State<Genome> state;
    if constexpr (Storable<Genome>) {
      reader.read(state);
    } else {
      state = with_genomes<Genome>(reader.read<State<std::string>>(), presentation_.parse);
    }
    auto entries = reader.read<Journal::Entries>();
    const std::size_t islands = state.progress.generation < 0 ? 0 : engine_.islands.size();
    if (!reader.at_end() || state.islands.size() != islands) {
      throw std::runtime_error("the saved state does not belong to this run");
    }
    const std::scoped_lock lock(mutex_);
    state_ = std::move(state);
    journal_.reset(std::move(entries));
  }

 private:
  static constexpr std::uint32_t snapshot_version = 1;

  std::vector<Seat> seats() const {
    std::vector<Seat> all;
    for (std::size_t island = 0; island < state_.islands.size(); ++island) {
      const std::size_t size = state_.islands[island].population.size();
      for (std::size_t index = 0; index < size; ++index) all.push_back({island, index});
    }
    return all;
  }

  const Individual<Genome>& at(Seat seat) const {
    return state_.islands[seat.island].population[seat.index];
  }

  Member member_at(Seat seat) const {
    Member member = presentation_.member(at(seat), engine_.problem);
    member.island = seat.island;
    return member;
  }

  /// The first algorithm to name a collection draws it from all islands together.
  void add_collection(const Algorithm<Genome>& algorithm, Outcome& outcome) const {
    const std::string name(algorithm.collection);
    if (outcome.collections.contains(name)) return;
    const std::vector<Seat> all = seats();
    std::vector<Score> scores;
    scores.reserve(all.size());
    for (const Seat seat : all) scores.push_back(at(seat).score);
    Collection collection = algorithm.collect(scores, engine_.problem.maximize);

    std::vector<Member>& members = outcome.collections[name];
    for (const std::size_t i : collection.members) members.push_back(member_at(all.at(i)));
    for (Metric& metric : collection.metrics) {
      const bool taken = std::ranges::count(outcome.metrics, metric.name, &Metric::name) > 0;
      if (taken) metric.name = name + "." + metric.name;
      outcome.metrics.push_back(std::move(metric));
    }
  }

  Engine<Genome> engine_;
  const Presentation<Genome>& presentation_;
  mutable std::mutex mutex_;  ///< Held while the state is replaced, or read by another thread.
  State<Genome> state_;
  State<Genome> spent_;
  Journal journal_;
};

}  // namespace evoterra::detail
