#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "evoterra/framework/detail/operands.hpp"
#include "evoterra/framework/detail/window.hpp"
#include "evoterra/framework/random.hpp"

namespace evoterra {

template <class Genome>
struct Breeding;
template <class Genome>
struct Engine;

/// Gives an algorithm its random streams and its scores, for one generation of one island.
template <class Genome>
class StepContext {
 public:
  enum class Ticket : std::uint64_t {};

  /// `reusable` is a population that is no longer needed.
  StepContext(const Scorer<Genome>& problem, const detail::StepInfo& step,
              Population<Genome> reusable = {})
      : reusable_(std::move(reusable)), scoring_(problem, step) {}

  std::int64_t generation() const { return scoring_.step().generation; }

  /// Whether a score holds only for the generation in which it was given.
  bool noisy() const { return scoring_.problem().noisy; }

  /// Whether the scores hold the problem's fitness and objectives negated.
  bool maximizes() const { return scoring_.problem().maximize; }

  /// How many scores were asked for in this step.
  std::uint64_t evaluations() const {
    return static_cast<std::uint64_t>(scoring_.counts().evaluations);
  }

  /// How much of the run's budget was used before this generation, from 0 to 1. An algorithm that
  /// goes by it calls `planned_stop` when it reads its settings.
  double share_spent() const { return scoring_.step().share_spent; }

  /// Says that the island has nothing left to do. A run ends, for this reason, after a generation
  /// in which all its islands say so.
  void finish(std::string reason) { finished_ = std::move(reason); }

  /// A stream that nothing else in the run has.
  Random random(Purpose purpose) { return stream(purpose, slots_++); }

  /// Calls `body(i, random)` for i from 0 to `count` - 1 on all free threads, each with a stream of
  /// its own.
  template <class Body>
  void for_each(Purpose purpose, std::size_t count, const Body& body) {
    scoring_.step().execution.team.for_each(count, [&](std::size_t i) {
      Random random = stream(purpose, slots_ + i);
      body(i, random);
    });
    slots_ += count;
  }

  /// Scores those individuals that have no score, or a noisy one from an earlier generation.
  void score(std::span<Individual<Genome>> individuals) {
    detail::Submission<Genome> submission;
    scoring_.submit(individuals, submission);
    scoring_.wait(submission);
  }

  /// As `score`, but returns at once, so that many can be in flight. Wait for each ticket before
  /// the step ends.
  Ticket submit(Population<Genome> individuals) {
    const Ticket ticket{tickets_++};
    InFlight& entry = in_flight_[ticket];
    entry.individuals = std::move(individuals);
    scoring_.submit(entry.individuals, entry.submission);
    return ticket;
  }

  /// The individuals that were submitted, with their scores. An algorithm cannot see which ticket
  /// was ready first, so timing changes no result.
  Population<Genome> wait(Ticket ticket) {
    const auto entry = in_flight_.find(ticket);
    if (entry == in_flight_.end()) throw std::logic_error("the algorithm waits twice for a ticket");
    scoring_.wait(entry->second.submission);
    return std::move(in_flight_.extract(entry).mapped().individuals);
  }

  /// Asynchronous evolution: keeps `size` offspring open, from step to step, and takes `count` of
  /// them in, in the order of their births. `breed(k)` returns the island's offspring number k, and
  /// is called once all up to k - `size` have been given to `take_in(individual, k)`, with scores.
  template <class Breed, class TakeIn>
  void in_window(std::size_t size, std::size_t count, const Breed& breed, const TakeIn& take_in) {
    if (under_way_ == nullptr) throw std::logic_error("only an engine's step has a window");
    detail::OpenEvaluations<Genome>& under_way = *under_way_;
    auto& [taken_in, open] = *window_;
    under_way.resume(*window_, scoring_);
    for (std::size_t done = 0; done < count; ++done) {
      while (open.size() < size) {
        open.push_back({breed(taken_in + open.size()), generation()});
        under_way.submit(open.back(), scoring_);
      }
      Individual<Genome> one = std::move(open.front().individual);
      open.pop_front();
      under_way.take_oldest(one, scoring_);
      one.score.tolerated = detail::is_tolerated(one.score, scoring_.step().threshold);
      take_in(std::move(one), taken_in++);
    }
  }

  /// Adds the counts of this step to those of the run.
  void tally(Progress& progress) const {
    if (!in_flight_.empty()) throw std::logic_error("the algorithm did not wait for every ticket");
    progress.evaluations += scoring_.counts().evaluations;
    progress.local_evaluations += scoring_.counts().local_evaluations;
    progress.failures += scoring_.counts().failures;
    progress.recoveries += scoring_.counts().recoveries;
    progress.constraint_counts.join(scoring_.counts().constraint_counts);
  }

 private:
  friend struct Breeding<Genome>;
  friend struct Engine<Genome>;

  struct InFlight {
    Population<Genome> individuals;
    detail::Submission<Genome> submission;
  };

  /// Individuals to be overwritten. Those of an earlier generation save allocations.
  Population<Genome> blanks(std::size_t count) {
    Population<Genome> population = std::exchange(reusable_, {});
    population.resize(count);
    return population;
  }

  /// As for_each, for a few neighbours at a time: `body(first, streams)`.
  template <class Body>
  void for_groups(Purpose purpose, std::size_t count, const Body& body) {
    const detail::StepInfo& step = scoring_.step();
    const Team& team = step.execution.team;
    team.for_ranges(count, detail::max_group_size, [&](std::size_t first, std::size_t end) {
      std::vector<Random> streams;
      streams.reserve(end - first);
      for (std::size_t i = first; i < end; ++i) {
        streams.emplace_back(step.seed, purpose, place(slots_ + i));
      }
      body(first, std::span(streams));
    });
    slots_ += count;
  }

  Random stream(Purpose purpose, std::uint64_t slot) const {
    return Random(scoring_.step().seed, purpose, place(slot));
  }

  Place place(std::uint64_t slot) const {
    return {scoring_.step().island, static_cast<std::uint64_t>(generation()), slot};
  }

  Population<Genome> reusable_;
  detail::Window<Genome>* window_ = nullptr;
  detail::OpenEvaluations<Genome>* under_way_ = nullptr;
  std::string finished_;
  std::uint64_t slots_ = 0;
  std::uint64_t tickets_ = 0;
  std::map<Ticket, InFlight> in_flight_;
  detail::Scoring<Genome> scoring_;  ///< Last, so that its evaluator ends before `in_flight_`.
};

}  // namespace evoterra
