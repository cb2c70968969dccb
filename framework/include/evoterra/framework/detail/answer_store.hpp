#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "evoterra/framework/detail/caching_evaluator.hpp"
#include "evoterra/framework/detail/problem_definition.hpp"
#include "evoterra/framework/detail/search.hpp"
#include "evoterra/io/detail/archive.hpp"

namespace evoterra::detail {

/// What a run keeps of its evaluations: the cache, and the log of the last generation.
template <class Genome>
class AnswerStore final : public EvaluationHooks<Genome> {
 public:
  AnswerStore(const GenomeOutput<Genome>& output, std::size_t cache_size)
      : cache(cache_size), output_(output) {}

  std::unique_ptr<Evaluator<Genome>> wrap(std::unique_ptr<Evaluator<Genome>> inner) override {
    if (!cache.is_on()) return inner;
    return std::make_unique<CachingEvaluator<Genome>>(
        std::move(inner), cache, [this](const Genome& genome) { return digest(genome); });
  }

  void recalled(const Individual<Genome>& one) override { remember(one); }

  void received(const Individual<Genome>& one, std::uint64_t island, std::uint64_t seed) override {
    remember(one);
    // The fresh samples at the end of a run belong to no island, and count as no evaluations.
    if (island >= log.size()) return;
    log[island].push_back({.seed = seed, .member = {island, output_.text(one.genome), one.score}});
  }

  ScoreCache cache;
  std::vector<std::vector<Evaluation>> log;  ///< Of each island; empty if none is kept.

 private:
  void remember(const Individual<Genome>& one) {
    if (cache.is_on()) cache.add(digest(one.genome), one.score);
  }

  /// A genome's text may be rounded, so its bytes come first.
  Digest digest(const Genome& genome) const {
    if constexpr (Storable<Genome>) {
      return digest_of(with_version(genome));
    } else {
      return digest_of(output_.text(genome));
    }
  }

  const GenomeOutput<Genome>& output_;
};

}  // namespace evoterra::detail
