#pragma once

#include <cstddef>
#include <utility>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/founders.hpp"

namespace evoterra {

/// Draws every generation afresh: the baseline that any other algorithm should beat.
template <class Genome>
struct RandomSearch {
  std::size_t population = 100;
  Founders<Genome> founders;

  Island<Genome> start(Turn<Genome>& turn) const { return {founders(population, turn)}; }

  Island<Genome> step(const Island<Genome>& now, Turn<Genome>& turn) const {
    Population<Genome> next = Founders<Genome>{founders.initialization}(population, turn);
    // The best so far stays, since a noisy problem's result is the best of the last generation.
    next.push_back(now.population[best_of(scores_of(now.population), 1)[0]]);
    turn.score(next);
    return {detail::survivors(next, best_of(scores_of(next), population))};
  }

  template <class Space>
  void declare(Settings& settings, const Space& space) {
    settings.add("population", population, between(1, max_population),
                 "Genomes drawn on each island in a generation");
    founders.declare(settings, space, population);
  }
};

}  // namespace evoterra
