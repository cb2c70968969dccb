#include "evoterra/framework/detail/case.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "evoterra/framework/algorithm.hpp"
#include "settings/memory_estimate.hpp"
#include "settings/scope.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t max_islands = 1000;
constexpr std::size_t max_individuals = 10'000'000;

struct IslandSettings {
  std::size_t count = 1;
  IslandSizes sizes;
  Migration migration;
};

/// Stands in for a problem when the settings are listed.
constexpr Role<int> any_algorithm{"algorithm"};
constexpr std::string_view algorithm_help = "How each island evolves";
constexpr std::string_view algorithms_help = "For each island, what differs from \"algorithm\"";

/// The layers of "algorithm", on which the islands' own algorithms fall back.
std::vector<const Json*> algorithm_layers(Scope& experiment) {
  const Layers layers = experiment.layers_of("algorithm", true);
  std::vector<const Json*> all{&experiment.document.owned.emplace_back(
      Json{{"type", experiment.resolved["algorithm"]["type"]}})};
  if (layers.given != nullptr) all.push_back(layers.given);
  all.insert(all.end(), layers.fallbacks.begin(), layers.fallbacks.end());
  return all;
}

IslandSettings declare_islands(Settings& experiment, Model* model, std::size_t population) {
  IslandSettings declared;
  experiment.group("islands", "Populations that evolve side by side", [&](Settings& islands) {
    std::size_t& count = declared.count;
    islands.add("count", count, between(1, max_islands), "How many islands there are");

    IslandSizes& sizes = declared.sizes;
    if (model == nullptr) {
      islands.parts(any_algorithm, "algorithms", algorithms_help);
    } else {
      islands.scope().inherited = algorithm_layers(experiment.scope());
      sizes = model->read_algorithms(islands, algorithms_help);
    }
    islands.check(sizes.size() <= count, "algorithms",
                  fmt::format("there are {} for {} islands; give at most one for each, or raise "
                              "islands.count",
                              sizes.size(), count));
    sizes.resize(count, population);
    islands.check(std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) <= max_individuals,
                  "count",
                  fmt::format("all islands together may hold {} individuals", max_individuals));
    // An algorithm that states no population puts no limit on its migrants.
    IslandSizes limits = sizes;
    std::ranges::replace(limits, 0U, static_cast<std::size_t>(max_population));
    declared.migration = islands.part(roles::migration, "migration", "ring",
                                      "How individuals move between islands", limits);
  });
  return declared;
}

/// The file's "stop" replaces the default one whole, so that no forgotten rule ends a run.
Scope read_stop(const Scope& experiment, Stop& stop) {
  const Layers layers = experiment.layers_of("stop", false);
  const Json* whole = layers.given != nullptr ? layers.given : layers.fallbacks.front();
  return experiment.read_child("stop", {whole},
                               [&](Settings& settings) { stop.declare(settings); });
}

Stop declare_stop(Settings& experiment) {
  Stop stop;
  if (experiment.listing()) {
    experiment.group("stop", "When a run ends; replaces the problem's default whole",
                     [&](Settings& settings) { stop.declare(settings); });
    return stop;
  }
  Scope& scope = experiment.scope();
  scope.adopt("stop", read_stop(scope, stop));
  experiment.check(
      stop.generations || stop.fitness || stop.evaluations || stop.stagnation || stop.seconds,
      "stop", "give at least one of generations, fitness, evaluations, stagnation and seconds");
  return stop;
}

}  // namespace

std::shared_ptr<const Model> declare_case(Settings& experiment) {
  if (!experiment.listing()) experiment.suggest(R"({"stop": {"generations": 100}})");
  const std::shared_ptr<Model> model =
      experiment.part(roles::problem, "problem", "", "What is evolved, and how it is scored").model;

  const std::size_t population =
      model ? model->read_algorithm(experiment, algorithm_help)
            : experiment.part(any_algorithm, "algorithm", "generational", algorithm_help);
  IslandSettings declared = declare_islands(experiment, model.get(), population);
  const Stop stop = declare_stop(experiment);
  if (!model) return model;
  Scope& scope = experiment.scope();
  scope.document.memory_need = estimate_memory(scope, declared.sizes, stop);
  model->assemble(declared.count, std::move(declared.migration), stop);
  return model;
}

}  // namespace evoterra::detail

evoterra::Stop evoterra::planned_stop(Settings& settings) {
  Stop stop;
  if (settings.listing()) return stop;
  detail::Document& document = settings.scope().document;
  document.depends_on_stop = true;
  const detail::Scope& root = *document.root;
  if (root.given("stop") != nullptr || root.fallback("stop") != nullptr)
    detail::read_stop(root, stop);
  return stop;
}
