// A Python class with ask and tell, as an algorithm. _algorithm_part.py is the other side.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <tuple>
#include <utility>

#include "evoterra/framework/algorithms/nsga2.hpp"
#include "part_in_use.hpp"
#include "scores.hpp"

namespace evoterra::python {

/// Tells Python which of its objects is meant, and how long to keep it.
struct Lease {
  std::uint64_t key = 0;
  std::weak_ptr<const std::uint64_t> holder;
};

struct AlgorithmPartState {
  std::string saved;
  std::uint64_t natives = 0;  ///< The individuals after these are migrants.
  bool is_exhausted = false;
  std::shared_ptr<const std::uint64_t> key;  ///< Empty after a resume.

  static auto fields(auto& self) { return std::tie(self.saved, self.natives, self.is_exhausted); }

  Lease lease() {
    static std::atomic<std::uint64_t> keys = 0;
    if (!key) key = std::make_shared<const std::uint64_t>(++keys);
    return {*key, key};
  }
};

/// A generation is one ask and one tell.
template <class Space>
struct AlgorithmPart {
  using Genome = typename Space::Genome;

  std::shared_ptr<const PartInUse> part;
  /// How many of all genomes so far an island keeps, for the front. With 0, it keeps the last ask.
  std::size_t archive = 0;

  Island<Genome> step(const Island<Genome>& now, StepContext<Genome>& context) const {
    auto state = now.memory.template get<AlgorithmPartState>();
    Population<Genome> next;
    if (!state.is_exhausted) {
      for (Genome& genome : ask(now.population, state, context))
        next.push_back({std::move(genome)});
    }
    if (next.empty()) {
      if (now.population.empty())
        throw InputError(part->label + " gave no genome in its first ask");
      state.is_exhausted = true;
      context.finish("exhausted");
    } else {
      context.score(next);
      state.saved = tell(next, state.lease());
    }
    if (archive > 0 || next.empty()) {
      next.insert(next.end(), now.population.begin(), now.population.end());
      context.score(next);
    }
    if (archive > 0) {
      std::vector<std::size_t> best = crowded_order(scores_of(next));
      best.resize(std::min(archive, best.size()));
      next = detail::survivors(next, best);
    }
    state.natives = next.size();
    return {std::move(next), std::move(state)};
  }

 private:
  std::vector<Genome> ask(const Population<Genome>& island, AlgorithmPartState& state,
                          StepContext<Genome>& context) const {
    Genomes migrants(part->space, 0);
    std::vector<Score> scores;
    for (std::size_t i = state.natives; i < island.size(); ++i) {
      migrants.add(island[i].genome);
      scores.push_back(island[i].score);
    }
    // Python needs what was saved only if it has no object yet.
    std::string saved = state.key ? "" : state.saved;
    return part->ask_for_genomes<Space>(
        [lease = state.lease(), seed = context.random("python").bits(), saved = std::move(saved),
         migrants = std::move(migrants),
         arrays = std::make_shared<ScoreArrays>(scores, std::span<const std::string>())] {
          return py::make_tuple(Lease(lease), "ask", seed, py::bytes(saved), migrants.all(),
                                arrays->to_python());
        });
  }

  std::string tell(const Population<Genome>& scored, const Lease& lease) const {
    return part->ask<std::string>(
        [lease, arrays = std::make_shared<ScoreArrays>(scores_of(scored), part->wanted)] {
          return py::make_tuple(Lease(lease), "tell", arrays->to_python());
        },
        [](py::handle saved) { return saved.cast<std::string>(); });
  }
};

}  // namespace evoterra::python
