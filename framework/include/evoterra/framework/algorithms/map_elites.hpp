#pragma once

#include <cstddef>
#include <map>
#include <optional>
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
  std::optional<std::size_t> window;  ///< See StepContext::in_window.

  Island<Genome> start(StepContext<Genome>& context) const {
    return archived(founders(population, context));
  }

  Island<Genome> step(const Island<Genome>& now, StepContext<Genome>& context) const {
    if (window) return steady_step(now.population, context);
    const Population<Genome>& elites = now.population;
    auto pool = breeding(elites, any_of(elites.size()), population, context);
    pool.insert(pool.end(), elites.begin(), elites.end());  // Last, so that they lose ties.
    context.score(pool);
    return archived(std::move(pool));
  }

  Collection collect(std::span<const Score> scores, bool maximize) const {
    return niches.collect(scores, maximize);
  }

  std::vector<Metric> generation_metrics(const Island<Genome>& island, bool maximize) const {
    return collect(scores_of(island.population), maximize).metrics;
  }

  template <class Space>
  void declare(Settings& settings, const Space& space) {
    declare_archive(settings, space);
    breeding.declare(settings, space);
    detail::declare_window(settings, window, bool{breeding.mutation.on_evaluated});
  }

  /// All but the breeding and the window.
  template <class Space>
  void declare_archive(Settings& settings, const Space& space) {
    settings.add("population", population, between(1, max_population),
                 "New genomes on each island in a generation");
    niches.declare(settings);
    founders.declare(settings, space, population);
  }

 private:
  /// Each offspring takes its cell at once.
  Island<Genome> steady_step(Population<Genome> pool, StepContext<Genome>& context) const {
    context.score(pool);
    pool = archived(std::move(pool)).population;
    std::map<std::uint64_t, std::size_t> slots;
    for (std::size_t i = 0; i < pool.size(); ++i) {
      if (const auto cell = detail::cell_of(niches, pool[i].score)) slots[*cell] = i;
    }
    const auto pick = [&](Random & random) -> const auto& {
      return pool[random.below(pool.size())];
    };
    const auto breed = [&](std::uint64_t /*number*/) {
      return breeding.unscored_offspring(pick, context);
    };
    const auto take_in = [&](Individual<Genome>&& child, std::uint64_t number) {
      std::size_t slot = number % pool.size();  // While no cell is filled, it has any rival.
      if (const auto cell = detail::cell_of(niches, child.score)) {
        if (slots.empty()) pool.clear();
        slot = slots.try_emplace(*cell, pool.size()).first->second;
      } else if (!slots.empty()) {
        return;
      }
      if (slot == pool.size()) {
        pool.push_back(std::move(child));
      } else if (!(pool[slot].score < child.score)) {
        pool[slot] = std::move(child);
      }
    };
    context.in_window(*window, population, breed, take_in);
    return archived(std::move(pool));
  }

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
