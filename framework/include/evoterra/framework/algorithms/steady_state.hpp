#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <queue>
#include <string>
#include <utility>
#include <vector>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/operators/breeding.hpp"
#include "evoterra/framework/operators/initializer.hpp"

namespace evoterra {

/// Lets each offspring replace the worst individual at once, unless it is worse still. A generation
/// is as many births as there are individuals.
template <class Genome>
struct SteadyState {
  std::size_t population = 100;
  std::size_t batch = 1;  ///< Offspring that are bred, and scored, together.
  PopulationInitializer<Genome> founders;
  Selection selection;
  Breeding<Genome> breeding;
  std::optional<std::size_t> window;  ///< See StepContext::in_window.

  Island<Genome> start(StepContext<Genome>& context) const {
    return {founders(population, context)};
  }

  Island<Genome> step(const Island<Genome>& now, StepContext<Genome>& context) const {
    Population<Genome> living = now.population;
    context.score(living);
    std::vector<Score> scores = scores_of(living);
    std::priority_queue<std::pair<ScoreOrder::Key, std::size_t>> worst;
    for (std::size_t i = 0; i < scores.size(); ++i) worst.emplace(ScoreOrder::key(scores[i]), i);

    const auto take_in = [&](Individual<Genome>&& child, std::uint64_t /*number*/ = 0) {
      const std::size_t slot = worst.top().second;
      if (scores[slot] < child.score) return;
      worst.pop();
      worst.emplace(ScoreOrder::key(child.score), slot);
      scores[slot] = child.score;
      living[slot] = std::move(child);
    };

    if (window) {
      const auto breed = [&](std::uint64_t /*number*/) {
        const Chooser choose = selection.among(scores);
        const auto pick = [&](Random & random) -> const auto& { return living[choose(random)]; };
        return breeding.unscored_offspring(pick, context);
      };
      context.in_window(*window, population, breed, take_in);
      return {std::move(living)};
    }
    for (std::size_t born = 0; born < population; born += batch) {
      const std::size_t births = std::min(batch, population - born);
      for (Individual<Genome>& child : breeding(living, selection.among(scores), births, context)) {
        take_in(std::move(child));
      }
    }
    return {std::move(living)};
  }

  template <class Space>
  void declare(Settings& settings, const Space& space) {
    settings.add("population", population, between(1, max_population),
                 "Individuals on each island, and births in a generation");
    settings.add("batch", batch, between(1, max_population),
                 "Offspring that are bred at a time; only these can be scored in parallel");
    settings.check(batch <= population, "batch",
                   "must be at most the population of " + std::to_string(population));
    detail::algorithm_memory(settings) = {.least = 2 * population, .peak = 3 * population};
    founders.declare(settings, space, population);
    selection =
        settings.part(roles::selection, "selection", "tournament", "How parents are chosen");
    breeding.declare(settings, space);
    detail::declare_window(settings, window, bool{breeding.mutation.on_evaluated});
    settings.check(!window || batch == 1, "batch",
                   "must be 1 with a window, which takes its place");
  }
};

}  // namespace evoterra
