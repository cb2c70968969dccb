#pragma once

#include "evoterra/framework/generational.hpp"
#include "evoterra/framework/registry.hpp"

namespace evoterra {

/// Offers what works on any genome to the genomes of `Space` (see plugin.hpp): the generic
/// algorithms, and the operators "none". The space's own operators are added beside them.
template <class Space>
void add_space(Registry& registry) {
  using Genome = typename Space::Genome;
  registry.add(roles::algorithm<Space>, "generational",
               "Replaces the population by its offspring, but for a few elites",
               Generational<Genome>{});
  registry.add(roles::crossover<Space>, "none", "No crossover", Crossover<Genome>{});
  registry.add(roles::mutation<Space>, "none", "No mutation", Mutation<Genome>{});
}

}  // namespace evoterra
