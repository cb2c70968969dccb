#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "evoterra/framework/detail/samples.hpp"
#include "evoterra/framework/detail/subject.hpp"
#include "evoterra/framework/problem.hpp"
#include "evoterra/framework/random.hpp"
#include "evoterra/framework/stop.hpp"

namespace evoterra {

template <class Genome>
struct Breeding;

/// One island's turn in one generation: where an algorithm gets its random streams and its scores.
template <class Genome>
class Turn {
 public:
  /// `spent` is a population that is no longer needed.
  Turn(const Scorer<Genome>& problem, const detail::Occasion& occasion,
       Population<Genome> spent = {})
      : problem_(problem), occasion_(occasion), spent_(std::move(spent)) {}

  std::int64_t generation() const { return occasion_.generation; }

  /// How many scores were asked for in this turn.
  std::uint64_t evaluations() const { return evaluations_; }

  /// A stream that nothing else in the run has.
  Random random(Purpose purpose) { return Random(occasion_.seed, purpose, place(slots_++)); }

  /// Calls `body(i, random)` for i from 0 to `count` - 1 on all free threads, each with a stream of
  /// its own.
  template <class Body>
  void for_each(Purpose purpose, std::size_t count, const Body& body) {
    occasion_.execution.team.for_each(count, [&](std::size_t i) {
      Random random(occasion_.seed, purpose, place(slots_ + i));
      body(i, random);
    });
    slots_ += count;
  }

  /// Scores those individuals that have no score, or a noisy one from an earlier generation.
  void score(std::span<Individual<Genome>> individuals) {
    Requests requests;
    requests.reserve(individuals.size());
    for (Individual<Genome>& one : individuals) {
      if (!has_score(one)) requests.push_back({&one});
    }
    if (problem_.sampling.samples > 1) {
      average(requests);
    } else {
      evaluate(std::move(requests), occasion_);
    }
  }

  /// Adds the counts of this turn to those of the run.
  void tally(Progress& progress) const {
    progress.evaluations += static_cast<std::int64_t>(evaluations_);
    progress.failures += failures_;
    progress.recoveries += recoveries_;
  }

 private:
  friend struct Breeding<Genome>;
  using Requests = std::vector<detail::Request<Genome>>;

  /// Individuals to be overwritten. Those of an earlier generation bring their memory along.
  Population<Genome> blanks(std::size_t count) {
    Population<Genome> population = std::exchange(spent_, {});
    population.resize(count);
    return population;
  }

  /// As for_each, for a few neighbours at a time: `body(first, streams)`.
  template <class Body>
  void for_groups(Purpose purpose, std::size_t count, const Body& body) {
    const Team& team = occasion_.execution.team;
    team.for_ranges(count, detail::most_subjects, [&](std::size_t first, std::size_t end) {
      std::vector<Random> streams;
      streams.reserve(end - first);
      for (std::size_t i = first; i < end; ++i) {
        streams.emplace_back(occasion_.seed, purpose, place(slots_ + i));
      }
      body(first, std::span(streams));
    });
    slots_ += count;
  }

  void evaluate(Requests requests, const detail::Occasion& occasion) {
    for (auto& request : requests) {
      request.evaluation = evaluations_++;
      request.individual->scored_in = Individual<Genome>::unscored;
    }
    if (const detail::Journal* journal = occasion.execution.journal; journal && !journal->empty()) {
      std::erase_if(requests, [&](const auto& request) {
        Individual<Genome>& one = *request.individual;
        if (!journal->recall({occasion.island, request.evaluation}, one.score)) return false;
        one.scored_in = generation();
        count_failure(one.score);
        return true;
      });
    }
    if (requests.empty()) return;

    Batch<Genome> batch(requests, occasion, problem_.maximize);
    problem_.score(batch);
    for (const auto& request : requests) {
      if (!has_score(*request.individual)) throw std::logic_error("a genome was left unscored");
      count_failure(request.individual->score);
    }
  }

  /// Each sample is a batch of its own, with a generation's seed of its own.
  void average(const Requests& requests) {
    std::vector<detail::MeanScore> means(requests.size());
    for (std::size_t sample = 0; sample < problem_.sampling.samples; ++sample) {
      detail::Occasion occasion = occasion_;
      occasion.seed = detail::combine(occasion.seed, detail::hash_name("sample") + sample);
      evaluate(requests, occasion);
      for (std::size_t i = 0; i < means.size(); ++i) means[i].add(requests[i].individual->score);
    }
    for (std::size_t i = 0; i < means.size(); ++i) requests[i].individual->score = means[i].mean();
  }

  void count_failure(const Score& score) {
    failures_ += score.failed ? 1 : 0;
    recoveries_ += score.recovered ? 1 : 0;
  }

  bool has_score(const Individual<Genome>& one) const {
    return problem_.noisy ? one.scored_in == generation() : one.scored_in != one.unscored;
  }

  Place place(std::uint64_t slot) const {
    return {occasion_.island, static_cast<std::uint64_t>(generation()), slot};
  }

  const Scorer<Genome>& problem_;
  detail::Occasion occasion_;
  Population<Genome> spent_;
  std::uint64_t slots_ = 0;
  std::uint64_t evaluations_ = 0;
  std::int64_t failures_ = 0;
  std::int64_t recoveries_ = 0;
};

}  // namespace evoterra
