#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "evoterra/framework/detail/seed_genomes.hpp"
#include "evoterra/framework/operators.hpp"
#include "evoterra/framework/step_context.hpp"

namespace evoterra {

/// Where a first population comes from: the given genomes, and random ones for the rest.
template <class Genome>
struct PopulationInitializer {
  Initialization<Genome> initialization;
  std::vector<Genome> seed_genomes;

  /// A scored population of `size`.
  Population<Genome> operator()(std::size_t size, StepContext<Genome>& context) const {
    Population<Genome> population(size);
    context.for_each("initialization", size, [&](std::size_t i, Random& random) {
      population[i].genome = i < seed_genomes.size() ? seed_genomes[i] : initialization(random);
    });
    context.score(population);
    return population;
  }

  template <class Space>
  void declare(Settings& settings, const Space& space, std::size_t size) {
    initialization = settings.part(roles::initialization<Space>, "initialization", "",
                                   "How random genomes are made", space);
    for (const std::string& text : detail::declare_seed_genomes(settings, size)) {
      const std::string key = "seed_genomes[" + std::to_string(seed_genomes.size()) + "]";
      try {
        seed_genomes.push_back(space.parse(text));
        using Check = detail::members::check;
        if constexpr (detail::members::Callable<Check, const Space, Genome&>) {
          space.check(seed_genomes.back());
        } else {
          Check::require<!detail::members::Callable<Check, Space, Genome&>>();
        }
      } catch (const InputError& error) {
        settings.check(false, key, error.what());
      }
    }
  }
};

}  // namespace evoterra
