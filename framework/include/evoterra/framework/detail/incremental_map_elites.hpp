// MapElites::step copies the whole archive in every generation. In a sweep the archive is instead
// an EliteTree in the island's memory, and the island's population holds only the latest changes,
// which are all that can improve on the run's best. The results are the same.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "evoterra/framework/algorithms/map_elites.hpp"
#include "evoterra/framework/detail/elite_tree.hpp"

namespace evoterra::detail {

template <class Genome>
Island<Genome> incremental_step(const MapElites<Genome>& algorithm, const Island<Genome>& now,
                                StepContext<Genome>& context) {
  const auto archive = now.memory.template get<EliteTree>();
  const auto elite = [](const void* one) { return static_cast<const Individual<Genome>*>(one); };
  const auto any_elite = [&](Random& random) -> const Individual<Genome>& {
    return *elite(archive.at(random.below(archive.size())));
  };
  Island<Genome> bred =
      archive.size() == 0
          ? algorithm.step(now, context)
          : Island<Genome>{algorithm.breeding.offspring(any_elite, algorithm.population, context)};
  if (context.noisy()) return bred;  // Every elite is scored again anyway.

  Population<Genome> changes;
  std::vector<EliteTree::Entry> entries;
  for (const std::size_t i : algorithm.niches.elites(scores_of(bred.population))) {
    Individual<Genome>& child = bred.population[i];
    const std::uint64_t cell = *cell_of(algorithm.niches, child.score);
    const Individual<Genome>* rival = elite(archive.find(cell));
    if (rival != nullptr && ScoreOrder::better(rival->score, child.score)) continue;
    entries.push_back({cell, std::make_shared<const Individual<Genome>>(child)});
    changes.push_back(std::move(child));
  }
  if (archive.size() == 0 && entries.empty()) return bred;  // No score is finite yet.
  return {std::move(changes), archive.with(entries)};
}

template <class Space, class Genome = typename Space::Genome>
Algorithm<Genome> incremental_map_elites(Settings& settings, const Space& space) {
  MapElites<Genome> map_elites;
  map_elites.declare(settings, space);
  Algorithm<Genome> algorithm(map_elites);
  if (map_elites.window) return algorithm;
  algorithm.traits.incremental_step = std::bind_front(&incremental_step<Genome>, map_elites);
  return algorithm;
}

}  // namespace evoterra::detail
