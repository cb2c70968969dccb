#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "evoterra/framework/problem.hpp"
#include "evoterra/framework/random.hpp"

namespace evoterra {

/// One island's turn in one generation: where an algorithm gets its random streams and its scores.
template <class Genome>
class Turn {
 public:
  Turn(const Scorer<Genome>& problem, const detail::Occasion& occasion)
      : problem_(problem), occasion_(occasion) {}

  std::int64_t generation() const { return occasion_.generation; }

  /// How many scores were asked for in this turn.
  std::uint64_t evaluations() const { return evaluations_; }

  /// A stream that nothing else in the run has.
  Random random(Purpose purpose) { return stream(purpose, slots_++); }

  /// Calls `body(i, random)` for i from 0 to `count` - 1 on all free threads, each with a stream of
  /// its own.
  template <class Body>
  void for_each(Purpose purpose, std::size_t count, const Body& body) {
    occasion_.execution.team.for_each(count, [&](std::size_t i) {
      Random random = stream(purpose, slots_ + i);
      body(i, random);
    });
    slots_ += count;
  }

  /// Scores those individuals that have no score, or a noisy one from an earlier generation.
  void score(std::span<Individual<Genome>> individuals) {
    std::vector<detail::Request<Genome>> requests;
    requests.reserve(individuals.size());
    const detail::Journal* journal = occasion_.execution.journal;
    const bool may_recall = journal != nullptr && !journal->empty();
    for (Individual<Genome>& one : individuals) {
      if (has_score(one)) continue;
      const std::uint64_t evaluation = evaluations_++;
      if (may_recall && journal->recall({occasion_.island, evaluation}, one.score)) {
        one.scored_in = generation();
      } else {
        requests.push_back({&one, evaluation});
      }
    }
    if (requests.empty()) return;

    Batch<Genome> batch(requests, occasion_, problem_.maximize);
    problem_.score(batch);
    for (const auto& request : requests) {
      if (!has_score(*request.individual)) throw std::logic_error("a genome was left unscored");
    }
  }

 private:
  bool has_score(const Individual<Genome>& one) const {
    return problem_.noisy ? one.scored_in == generation() : one.scored_in != one.unscored;
  }

  Random stream(Purpose purpose, std::uint64_t slot) const {
    const auto number = static_cast<std::uint64_t>(generation());
    return Random(occasion_.seed, purpose, {occasion_.island, number, slot});
  }

  const Scorer<Genome>& problem_;
  detail::Occasion occasion_;
  std::uint64_t slots_ = 0;
  std::uint64_t evaluations_ = 0;
};

}  // namespace evoterra
