#include <algorithm>
#include <cmath>
#include <numeric>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/algorithms/pareto.hpp"
#include "evoterra/framework/detail/front_metrics.hpp"
#include "evoterra/framework/operators/breeding.hpp"
#include "evoterra/framework/operators/initializer.hpp"
#include "evoterra/framework/settings/score_shape.hpp"
#include "evoterra/gp/space.hpp"
#include "fitting/parts.hpp"

namespace evoterra::gp::detail {
namespace {

/// Keeps the best fronts of error and size, as NSGA-II does, but only the shortest of programs with
/// nearly the same error. Copies of small programs would otherwise fill the first fronts (Liu et
/// al., Evolvability Degeneration in Multi-Objective Genetic Programming for Symbolic Regression).
struct SizeLayers {
  static constexpr std::string_view collection = "front";

  std::size_t population = 100;
  double resolution = 1e-3;
  std::vector<double> reference;
  PopulationInitializer<Program> founders;
  Selection selection;
  Breeding<Program> breeding;

  Island<Program> start(StepContext<Program>& context) const {
    return {founders(population, context)};
  }

  Island<Program> step(const Island<Program>& now, StepContext<Program>& context) const {
    Population<Program> parents = now.population;
    context.score(parents);
    // The selection sees the number of a parent's layer as its fitness.
    std::vector<Score> ranks = scores_of(parents);
    double rank = 0;
    for (const std::vector<std::size_t>& layer : layers_of(parents)) {
      for (const std::size_t i : layer) ranks[i].fitness = rank;
      ++rank;
    }
    Population<Program> pool = breeding(parents, selection.among(ranks), population, context);
    std::ranges::move(parents, std::back_inserter(pool));

    std::vector<std::size_t> order;
    for (const std::vector<std::size_t>& layer : layers_of(pool)) {
      order.insert(order.end(), layer.begin(), layer.end());
    }
    order.resize(population);
    return {evoterra::detail::survivors(pool, order)};
  }

  Collection collect(std::span<const Score> scores, bool maximize) const {
    return evoterra::detail::collect_front(scores, reference, maximize);
  }

  void declare(Settings& settings, const Space& space) {
    settings.add("population", population, between(1, max_population),
                 "Individuals on each island");
    settings.add("resolution", resolution, between(0, 1),
                 "Errors that differ by less than this share count as the same");
    evoterra::detail::declare_objectives(settings, reference, "size_layers");
    const std::optional<ScoreShape> shape = score_shape(settings);
    settings.check(!shape || shape->objectives == 2, "type",
                   R"("size_layers" needs two objectives, the error and the size; choose "nsga2")");
    evoterra::detail::algorithm_memory(settings) = {.least = 3 * population};
    founders.declare(settings, space, population);
    selection = settings.part(roles::selection, "selection", "tournament",
                              "How parents are chosen, by the number of their front");
    breeding.declare(settings, space);
  }

 private:
  /// The fronts of the distinct individuals, then the duplicates, and last those on no front.
  std::vector<std::vector<std::size_t>> layers_of(const Population<Program>& all) const {
    const std::vector<Score> scores = scores_of(all);
    const std::vector<std::size_t> outside = outside_fronts(scores);
    std::vector<std::size_t> by_error;
    for (const std::vector<std::size_t>& front : pareto_fronts(scores)) {
      by_error.insert(by_error.end(), front.begin(), front.end());
    }
    const auto error = [&](std::size_t i) { return scores[i].objectives.front(); };
    const auto size = [&](std::size_t i) { return scores[i].objectives.back(); };
    std::ranges::stable_sort(by_error, {}, error);

    std::vector<std::size_t> distinct, duplicates;
    std::vector<Score> distinct_scores;
    for (auto first = by_error.begin(); first != by_error.end();) {
      const double limit = error(*first) + resolution * std::abs(error(*first));
      const auto end =
          std::find_if(first, by_error.end(), [&](auto i) { return error(i) > limit; });
      const auto shortest = std::ranges::min_element(first, end, {}, size);
      for (; first != end; ++first) (first == shortest ? distinct : duplicates).push_back(*first);
      distinct_scores.push_back(scores[*shortest]);
    }

    std::vector<std::vector<std::size_t>> layers = pareto_fronts(distinct_scores);
    for (std::vector<std::size_t>& layer : layers) {
      for (std::size_t& i : layer) i = distinct[i];
    }
    layers.insert(layers.end(), {duplicates, outside});
    return layers;
  }
};

}  // namespace

void add_size_layers(Registry& registry) {
  registry.add_replaceable(roles::algorithm<Space>, "size_layers",
                           "Keeps the programs that are best for their size, without near copies",
                           SizeLayers{});
}

}  // namespace evoterra::gp::detail
