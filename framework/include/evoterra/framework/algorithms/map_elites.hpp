#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/algorithms/niches.hpp"
#include "evoterra/framework/operators/breeding.hpp"
#include "evoterra/framework/operators/initializer.hpp"

namespace evoterra {

/// Keeps the best genome of each kind, and breeds from all of them alike (Mouret and Clune,
/// Illuminating Search Spaces by Mapping Elites). The island's population is the archive.
template <class Genome>
struct MapElites {
  static constexpr std::string_view collection = "archive";
  static constexpr bool adds_migrants = true;

  std::size_t population = 100;  ///< New genomes in a generation.
  Niches niches;
  PopulationInitializer<Genome> founders;
  Breeding<Genome> breeding;

  Island<Genome> start(StepContext<Genome>& context) const {
    return archived(founders(population, context));
  }

  Island<Genome> step(const Island<Genome>& now, StepContext<Genome>& context) const {
    const Population<Genome>& elites = now.population;
    auto pool = breeding(elites, any_of(elites.size()), population, context);
    pool.insert(pool.end(), elites.begin(), elites.end());  // Last, so that they lose ties.
    context.score(pool);
    return archived(std::move(pool));
  }

  Collection collect(std::span<const Score> scores, bool maximize) const {
    return niches.collect(scores, maximize);
  }

  template <class Space>
  void declare(Settings& settings, const Space& space) {
    settings.add("population", population, between(1, max_population),
                 "New genomes on each island in a generation");
    niches.declare(settings);
    founders.declare(settings, space, population);
    breeding.declare(settings, space);
  }

 private:
  Island<Genome> archived(Population<Genome> pool) const {
    const std::vector<std::size_t> elites = niches.elites(scores_of(pool));
    if (!elites.empty()) return {detail::survivors(pool, elites)};
    // None has a cell yet, so those with the least violation breed on, or else the newest.
    std::vector<Score> scores = scores_of(pool);
    for (Score& score : scores) score.fitness = worst_fitness;
    return {detail::survivors(pool, best_of(scores, population))};
  }
};

}  // namespace evoterra
