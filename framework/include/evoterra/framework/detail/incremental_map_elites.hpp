// MapElites::step copies the whole archive in every generation. In a sweep the archive is instead
// an EliteTree in the island's memory, and the island's population holds only the latest changes,
// which are all that can improve on the run's best. The results are the same.
#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "evoterra/framework/algorithms/map_elites.hpp"
#include "evoterra/framework/detail/elite_tree.hpp"

namespace evoterra::detail {

/// Puts into `archive` those of `candidates` that win their cells, and returns them. If there is no
/// elite even then, it returns all.
template <class Genome>
Population<Genome> admit(const Niches& niches, Population<Genome> candidates, EliteTree& archive) {
  Population<Genome> changes;
  std::vector<EliteTree::Entry> entries;
  for (const std::size_t i : niches.elites(scores_of(candidates))) {
    Individual<Genome>& child = candidates[i];
    const std::uint64_t cell = *cell_of(niches, child.score);
    const auto* rival = static_cast<const Individual<Genome>*>(archive.find(cell));
    if (rival != nullptr && ScoreOrder::better(rival->score, child.score)) continue;
    entries.push_back({cell, std::make_shared<const Individual<Genome>>(child)});
    changes.push_back(std::move(child));
  }
  archive = archive.with(entries);
  return std::move(archive.size() == 0 ? candidates : changes);
}

template <class Genome>
Island<Genome> incremental_step(const MapElites<Genome>& algorithm, const Island<Genome>& now,
                                StepContext<Genome>& context) {
  auto archive = now.memory.template get<EliteTree>();
  const auto any_elite = [&](Random& random) -> const Individual<Genome>& {
    return *static_cast<const Individual<Genome>*>(archive.at(random.below(archive.size())));
  };
  Island<Genome> bred =
      archive.size() == 0
          ? algorithm.step(now, context)
          : Island<Genome>{algorithm.breeding.offspring(any_elite, algorithm.population, context)};
  if (context.noisy()) return bred;  // Every elite is scored again anyway.

  Island<Genome> next{admit(algorithm.niches, std::move(bred.population), archive)};
  if (archive.size() > 0) next.memory = std::move(archive);
  return next;
}

template <class Genome>
std::vector<Metric> incremental_metrics(const MapElites<Genome>& algorithm,
                                        const Island<Genome>& island, bool maximize) {
  const std::size_t elites = island.memory.template get<EliteTree>().size();
  if (elites == 0) return algorithm.generation_metrics(island, maximize);
  std::vector<double> fitnesses;
  fitnesses.reserve(elites);
  for_each_elite(island, [&](const auto& one) { fitnesses.push_back(one.score.fitness); });
  return archive_metrics(algorithm.niches, fitnesses, maximize);
}

template <class Genome>
Algorithm<Genome> incremental(const MapElites<Genome>& map_elites) {
  Algorithm<Genome> algorithm(map_elites);
  if (map_elites.window) return algorithm;
  algorithm.traits.incremental_step = std::bind_front(&incremental_step<Genome>, map_elites);
  algorithm.generation_metrics = std::bind_front(&incremental_metrics<Genome>, map_elites);
  return algorithm;
}

/// Where the new genomes of MAP-Elites come from. The default one breeds them.
template <class Genome>
struct Emitter {
  std::size_t population = MapElites<Genome>().population;  ///< Its default.
  /// Is given what `declare_archive` has read, and the algorithm's settings.
  std::function<Algorithm<Genome>(MapElites<Genome>, Settings&)> complete;
};

template <class Space>
inline constexpr Role<Emitter<typename Space::Genome>, Space> emitter_role{"emitter", Space::name};

template <class Space, class Genome = typename Space::Genome>
Algorithm<Genome> incremental_map_elites(Settings& settings, const Space& space) {
  const Emitter<Genome> emitter = settings.part(emitter_role<Space>, "emitter", "breeding",
                                                "Where new genomes come from", space);
  MapElites<Genome> map_elites{.population = emitter.population};
  if (emitter.complete) {
    map_elites.declare_archive(settings, space);
    return emitter.complete(std::move(map_elites), settings);
  }
  map_elites.declare(settings, space);
  return incremental(map_elites);
}

}  // namespace evoterra::detail
