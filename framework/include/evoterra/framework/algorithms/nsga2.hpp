#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/algorithms/pareto.hpp"
#include "evoterra/framework/detail/front_metrics.hpp"
#include "evoterra/framework/operators/breeding.hpp"
#include "evoterra/framework/operators/initializer.hpp"

namespace evoterra {
namespace detail {

/// The winners of `count` tournaments of two, in which all individuals take part equally often.
std::vector<std::size_t> crowded_winners(std::span<const Score> scores, std::size_t count,
                                         Random& random);

}  // namespace detail

/// Keeps the best fronts of parents and offspring together, and of the last front those that are
/// least crowded (Deb et al., A Fast and Elitist Multiobjective Genetic Algorithm: NSGA-II).
template <class Genome>
struct Nsga2 {
  static constexpr std::string_view collection = "front";

  std::size_t population = 100;
  std::vector<double> reference;  ///< Of the hypervolume, in the problem's own sign.
  PopulationInitializer<Genome> founders;
  Breeding<Genome> breeding;
  std::optional<std::size_t> window;  ///< See StepContext::in_window.
  detail::TrueFront true_front;

  Island<Genome> start(StepContext<Genome>& context) const {
    return {founders(population, context)};
  }

  Island<Genome> step(const Island<Genome>& now, StepContext<Genome>& context) const {
    if (window) return steady_step(now.population, context);
    const Population<Genome>& parents = now.population;
    Random random = context.random("tournaments");
    const auto winners = detail::crowded_winners(scores_of(parents), population + 1, random);
    auto pool = breeding.twins(parents, winners, population, context);
    pool.insert(pool.end(), parents.begin(), parents.end());
    context.score(pool);

    std::vector<std::size_t> best = crowded_order(scores_of(pool));
    best.resize(population);
    return {detail::survivors(pool, best)};
  }

  /// One individual for each point of the first front, with the front's hypervolume.
  Collection collect(std::span<const Score> scores, bool maximize) const {
    return detail::collect_front(scores, reference, maximize, true_front);
  }

  std::vector<Metric> generation_metrics(const Island<Genome>& island, bool maximize) const {
    return detail::hypervolume_metrics(island.population, reference, maximize);
  }

  template <class Space>
  void declare(Settings& settings, const Space& space) {
    settings.add("population", population, between(1, max_population),
                 "Individuals on each island");
    true_front = detail::declare_objectives(settings, reference, "nsga2");
    detail::algorithm_memory(settings) = {.least = 3 * population};
    founders.declare(settings, space, population);
    breeding.declare(settings, space);
    detail::declare_window(settings, window, bool{breeding.mutation.on_evaluated});
  }

 private:
  /// Each offspring joins at once, and the last by front and crowding leaves (Durillo et al., On
  /// the Effect of the Steady-State Selection Scheme in Multi-Objective Genetic Algorithms).
  Island<Genome> steady_step(Population<Genome> living, StepContext<Genome>& context) const {
    context.score(living);
    std::vector<Score> scores = scores_of(living);
    std::vector<std::size_t> order = crowded_order(scores);
    const auto pick = [&](Random & random) -> const auto& {
      const std::size_t rank = random.below(order.size());
      return living[order[std::min<std::size_t>(rank, random.below(order.size()))]];
    };
    const auto breed = [&](std::uint64_t /*number*/) {
      return breeding.unscored_offspring(pick, context);
    };
    const auto take_in = [&](Individual<Genome>&& child, std::uint64_t /*number*/) {
      scores.push_back(child.score);
      order = crowded_order(scores);
      const std::size_t loser = order.back();
      order.pop_back();
      if (loser < living.size()) {
        std::ranges::replace(order, living.size(), loser);
        scores[loser] = child.score;
        living[loser] = std::move(child);
      }
      scores.pop_back();
    };
    context.in_window(*window, population, breed, take_in);
    return {std::move(living)};
  }
};

}  // namespace evoterra
