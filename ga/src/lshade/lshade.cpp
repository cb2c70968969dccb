#include "evoterra/ga/lshade.hpp"

#include <fmt/core.h>

#include "evoterra/framework/detail/memory_need.hpp"
#include "lshade/steps.hpp"

namespace evoterra::ga {

void declare_strategy(LShade& shade, Settings& settings) {
  settings.add("population", shade.population, between(0, max_population),
               "Individuals on each island at the start; 0 for 18 times the length");
  settings.check(
      shade.population == 0 || shade.population >= least_lshade_population, "population",
      fmt::format("must be at least {}, or 0 for the usual size", least_lshade_population));
  if (!settings.listing()) shade.population = first_population(shade);
  settings.add("last_population", shade.last_population,
               between(least_lshade_population, max_population),
               "Individuals on each island once stop.generations or stop.evaluations is reached");
  settings.check(shade.last_population <= shade.population, "last_population",
                 fmt::format("must be at most the first population of {}", shade.population));
  if (shade.last_population < shade.population) planned_stop(settings);
  settings.add("history", shade.history, between(1, 10'000),
               "H: the generations whose successful weights and crossover rates are remembered");
  settings.add("best_share", shade.best_share, above(0, 1),
               "p: a trial moves towards one of this share of the best");
  settings.add("archive_rate", shade.archive_rate, between(0, 100),
               "Replaced parents that are kept to make differences, for each individual");

  // The archives of the old state and the new.
  const auto genes = static_cast<double>(shade.population * shade.space.length);
  evoterra::detail::algorithm_memory(settings) = {
      .least = 3 * shade.population, .bytes = 2 * sizeof(double) * shade.archive_rate * genes};
}

Island<RealVector> LShade::start(StepContext<RealVector>& context) const {
  return first_generation(*this, RealContext::of(context));
}

Island<RealVector> LShade::step(const Island<RealVector>& now,
                                StepContext<RealVector>& context) const {
  return next_generation(*this, now, RealContext::of(context));
}

std::vector<Metric> LShade::generation_metrics(const Island<RealVector>& island,
                                               bool /*maximize*/) {
  return {{"population", static_cast<double>(island.population.size())}};
}

void LShade::declare(Settings& settings, const RealSpace& genomes) {
  space = genomes;
  declare_strategy(*this, settings);
  founders.declare(settings, space, population);
}

}  // namespace evoterra::ga
