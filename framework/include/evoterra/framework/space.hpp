#pragma once

#include "evoterra/framework/algorithms/generational.hpp"
#include "evoterra/framework/algorithms/many_objectives.hpp"
#include "evoterra/framework/algorithms/map_elites.hpp"
#include "evoterra/framework/algorithms/mu_plus_lambda.hpp"
#include "evoterra/framework/algorithms/nsga2.hpp"
#include "evoterra/framework/algorithms/random_search.hpp"
#include "evoterra/framework/algorithms/steady_state.hpp"
#include "evoterra/framework/detail/automatic.hpp"
#include "evoterra/framework/detail/incremental_map_elites.hpp"
#include "evoterra/framework/registry.hpp"

namespace evoterra {
namespace detail {

/// The spaces named "ga::..." came after release 0.1.0, so all their parts are replaceable.
template <class Space, class AnyRole, class Part>
void add_part(Registry& registry, AnyRole role, std::string_view name, std::string_view help,
              Part part) {
  if constexpr (std::string_view(Space::name).starts_with("ga::")) {
    registry.add_replaceable(role, name, help, std::move(part));
  } else {
    registry.add(role, name, help, std::move(part));
  }
}

}  // namespace detail

/// Offers what works on any genome to the genomes of `Space` (see plugin.hpp): the generic
/// algorithms, and the operators "none". The space's own operators are added beside them.
/// `recommend` tells "auto" what to choose for one objective.
template <class Space>
void add_space(Registry& registry, Recommendation<Space> recommend = nullptr) {
  using Genome = typename Space::Genome;
  detail::add_part<Space>(registry, roles::algorithm<Space>, "generational",
                          "Replaces the population by its offspring, but for a few elites",
                          Generational<Genome>{});
  detail::add_part<Space>(registry, roles::algorithm<Space>, "steady_state",
                          "Lets each offspring replace the worst individual at once",
                          SteadyState<Genome>{});
  detail::add_part<Space>(registry, roles::algorithm<Space>, "mu_plus_lambda",
                          "Keeps the best of parents and offspring together",
                          MuPlusLambda<Genome>{});
  detail::add_part<Space>(registry, roles::algorithm<Space>, "random_search",
                          "Draws random genomes: the baseline", RandomSearch<Genome>{});
  detail::add_part<Space>(registry, roles::algorithm<Space>, "nsga2",
                          "Finds the Pareto front of several objectives", Nsga2<Genome>{});
  registry.add_replaceable(roles::algorithm<Space>, "nsga3",
                           "Spreads a front of many objectives along even directions",
                           Nsga3<Genome>{});
  registry.add_replaceable(roles::algorithm<Space>, "moead",
                           "Splits several objectives into one subproblem for each direction",
                           Moead<Genome>{});
  detail::add_part<Space>(registry, roles::algorithm<Space>, "map_elites",
                          "Keeps the best genome in each cell of a grid of descriptors",
                          &detail::incremental_map_elites<Space>);
  registry.add_replaceable(detail::emitter_role<Space>, "breeding",
                           "Crosses and mutates elites that are drawn uniformly",
                           detail::Emitter<Genome>{});
  detail::add_part<Space>(registry, roles::crossover<Space>, "none", "No crossover",
                          Crossover<Genome>{});
  detail::add_part<Space>(registry, roles::mutation<Space>, "none", "No mutation",
                          Mutation<Genome>{});
  registry.add_replaceable(roles::algorithm<Space>, "auto",
                           "Chooses by the genome, the objectives, the constraints and the budget",
                           std::bind_front(&detail::automatic<Space>, recommend));
}

}  // namespace evoterra
