// NSGA-III and MOEA/D. Both spread a population along as many directions in the space of the
// objectives, which still works where there are too many objectives for crowding.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/detail/front_metrics.hpp"
#include "evoterra/framework/operators/breeding.hpp"
#include "evoterra/framework/operators/initializer.hpp"

namespace evoterra {
namespace detail {

/// What a rule chooses from.
struct Candidates {
  std::span<const Score> scores;  ///< Of the last survivors, then of migrants, then of offspring.
  std::size_t population;
  const StrategyState& memory;
  bool noisy;
};

struct Survivors {
  std::vector<std::size_t> indexes;
  StrategyState memory;
};

/// Keeps the best fronts, and of the last those whose directions have the fewest survivors (Deb and
/// Jain, An Evolutionary Many-Objective Optimization Algorithm Using Reference-Point-Based
/// Nondominated Sorting Approach).
struct Nsga3Rule {
  static constexpr std::string_view name = "nsga3";

  std::vector<std::size_t> couples(const Candidates& parents, Random& random) const;
  Survivors survivors(const Candidates& pool, Random& random) const;
  void declare(Settings& settings);
};

/// Keeps the best individual for each direction, and mates those of neighbouring directions (Zhang
/// and Li, MOEA/D: A Multiobjective Evolutionary Algorithm Based on Decomposition).
struct MoeadRule {
  static constexpr std::string_view name = "moead";

  enum class Decomposition { automatic, tchebycheff, pbi };

  Decomposition decomposition = Decomposition::automatic;  ///< PBI from three objectives on.
  double penalty = 5;                                      ///< PBI's theta.
  std::size_t neighbors = 20;
  double neighbor_probability = 0.9;
  std::size_t replacements = 5;

  std::vector<std::size_t> couples(const Candidates& parents, Random& random) const;
  Survivors survivors(const Candidates& pool, Random& random) const;
  void declare(Settings& settings);
};

/// Breeds `population` twins from the couples that the rule names, and keeps its survivors.
template <class Genome, class Rule>
struct AlongDirections {
  static constexpr std::string_view collection = "front";
  static constexpr bool adds_migrants = true;

  std::size_t population = 100;
  std::vector<double> reference;  ///< Of the hypervolume, in the problem's own sign.
  PopulationInitializer<Genome> initializer;
  Breeding<Genome> breeding;
  Rule rule;
  TrueFront true_front;

  Island<Genome> start(StepContext<Genome>& context) const {
    return {initializer(population, context)};
  }

  Island<Genome> step(const Island<Genome>& now, StepContext<Genome>& context) const {
    Random random = context.random("directions");
    const auto couples =
        rule.couples({scores_of(now.population), population, now.memory, context.noisy()}, random);
    Population<Genome> pool = now.population;
    for (auto& child : breeding.twins(now.population, couples, population, context)) {
      pool.push_back(std::move(child));
    }
    context.score(pool);

    Survivors kept =
        rule.survivors({scores_of(pool), population, now.memory, context.noisy()}, random);
    Island<Genome> next{{}, std::move(kept.memory)};
    for (const std::size_t i : kept.indexes) next.population.push_back(pool[i]);
    return next;
  }

  Collection collect(std::span<const Score> scores, bool maximize) const {
    return collect_front(scores, reference, maximize, true_front);
  }

  std::vector<Metric> generation_metrics(const Island<Genome>& island, bool maximize) const {
    return hypervolume_metrics(island.population, reference, maximize);
  }

  template <class Space>
  void declare(Settings& settings, const Space& space) {
    settings.add("population", population, between(1, max_population),
                 "Individuals on each island, and as many directions");
    true_front = declare_objectives(settings, reference, Rule::name);
    rule.declare(settings);
    algorithm_memory(settings) = {.least = 4 * population};
    initializer.declare(settings, space, population);
    breeding.declare(settings, space);
  }
};

}  // namespace detail

template <class Genome>
using Nsga3 = detail::AlongDirections<Genome, detail::Nsga3Rule>;

template <class Genome>
using Moead = detail::AlongDirections<Genome, detail::MoeadRule>;

}  // namespace evoterra
