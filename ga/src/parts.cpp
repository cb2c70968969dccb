#include "evoterra/ga/parts.hpp"

#include "emitters/emitters.hpp"
#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/framework/detail/weighted_mutation.hpp"
#include "evoterra/framework/space.hpp"
#include "evoterra/ga/cma_es.hpp"
#include "evoterra/ga/crossover.hpp"
#include "evoterra/ga/differential_evolution.hpp"
#include "evoterra/ga/initialization.hpp"
#include "evoterra/ga/lshade.hpp"
#include "evoterra/ga/mutation.hpp"
#include "evoterra/ga/permutation.hpp"
#include "recommendations.hpp"
#include "relaxed/parts.hpp"
#include "relaxed_differential_evolution.hpp"
#include "spaces/relaxed_operators.hpp"

namespace evoterra::ga {
namespace {

/// The initialization is the one part that every algorithm has, and that is told the space.
void state_genome_size(Settings& settings, std::size_t length, double gene_bytes,
                       double gene_letters) {
  evoterra::detail::StatedMemory& stated = evoterra::detail::stated_memory(settings);
  stated.genome = static_cast<double>(length) * gene_bytes;
  stated.genome_text = static_cast<double>(length) * gene_letters;
}

template <class Space>
void add_vector_parts(Registry& registry, Recommendation<Space> recommend = nullptr) {
  add_space<Space>(registry, recommend);
  evoterra::detail::add_part<Space>(
      registry, roles::crossover<Space>, "multipoint",
      "Cuts at a few points, and takes every second piece from the mate", MultipointCrossover{});
  evoterra::detail::add_part<Space>(registry, roles::crossover<Space>, "uniform",
                                    "Takes each gene from either parent", UniformCrossover{});
}

template <class Space, class Mutator>
void add_real_parts(Registry& registry, Recommendation<Space> recommend = nullptr) {
  add_vector_parts<Space>(registry, recommend);
  registry.add(roles::initialization<Space>, "uniform", "Draws each gene uniformly from its range",
               [](Settings& settings, const Space& space) {
                 constexpr double numbers = std::is_same_v<Space, IndexedSpace> ? 2 : 1;
                 state_genome_size(settings, space.length, numbers * sizeof(double), 20);
                 return [reals = RandomReals{space}](Random& random) {
                   return typename Space::Genome(reals(random));
                 };
               });
  registry.add(roles::crossover<Space>, "simulated_binary", "Puts genes near those of the parents",
               SimulatedBinaryCrossover{});

  const auto by = [](Step step) { return Mutator{RealMutation{.step = step}}; };
  registry.add(roles::mutation<Space>, "uniform", "Adds a uniform step to some genes",
               by(Step::uniform));
  registry.add(roles::mutation<Space>, "normal", "Adds a normal step to some genes",
               by(Step::normal));
  registry.add(roles::mutation<Space>, "polynomial",
               "Adds a step that suits the gene's range to some genes", by(Step::polynomial));
}

void add_bit_parts(Registry& registry) {
  add_vector_parts<BitSpace>(registry);
  registry.add(roles::initialization<BitSpace>, "uniform", "Tosses a coin for each bit",
               [](Settings& settings, const BitSpace& space) {
                 state_genome_size(settings, space.length, 1, 1);
                 return RandomBits{space.length};
               });
  registry.add(roles::mutation<BitSpace>, "bit_flip", "Flips some bits", BitFlip{});
}

template <class Space>
void add_weighted_mutation(Registry& registry) {
  registry.add_replaceable(
      roles::mutation<Space>, "weighted",
      "One of several mutations, drawn by their weights; a bare list is short for it",
      evoterra::detail::WeightedMutation<Space>{});
}

/// For integer and mixed genomes.
template <class Space>
void add_relaxed_parts(Registry& registry, double gene_letters) {
  add_vector_parts<Space>(registry, recommended);
  registry.add_replaceable(roles::algorithm<Space>, "differential_evolution",
                           "Varies genomes by the differences between others, and rounds at random",
                           RelaxedDifferentialEvolution<Space>{});
  registry.add_replaceable(roles::initialization<Space>, "uniform",
                           "Draws each gene uniformly from its range",
                           [gene_letters](Settings& settings, const Space& space) {
                             state_genome_size(settings, space.length, 8, gene_letters);
                             return RandomValues<Space>{space};
                           });
  registry.add_replaceable(roles::crossover<Space>, "simulated_binary",
                           "Puts genes near those of the parents", RelaxedCrossover<Space>{});
  registry.add_replaceable(roles::mutation<Space>, "polynomial",
                           "Adds a step that suits the gene's range to some genes",
                           RelaxedMutation<Space>{{.step = Step::polynomial}});
  registry.add_replaceable(roles::mutation<Space>, "normal", "Adds a normal step to some genes",
                           RelaxedMutation<Space>{{.step = Step::normal}});
  registry.add_replaceable(roles::mutation<Space>, "reset", "Gives some genes any other value",
                           ResetMutation<Space>{});
  add_weighted_mutation<Space>(registry);
}

void add_permutation_parts(Registry& registry) {
  using Space = PermutationSpace;
  add_space<Space>(registry);
  registry.add_replaceable(roles::initialization<Space>, "uniform",
                           "Draws any order with the same chance",
                           [](Settings& settings, const Space& space) {
                             state_genome_size(settings, space.length, 8, 5);
                             return RandomPermutation{space.length};
                           });
  registry.add_replaceable(roles::crossover<Space>, "order",
                           "Keeps a stretch, and puts the other items in the mate's order",
                           OrderCrossover{});
  registry.add_replaceable(roles::crossover<Space>, "partially_mapped",
                           "Takes a stretch from the mate, and leaves most other items in place",
                           PartiallyMappedCrossover{});
  registry.add_replaceable(roles::crossover<Space>, "edge",
                           "Builds a round trip from the edges of both parents", EdgeCrossover{});
  registry.add_replaceable(roles::mutation<Space>, "inversion", "Reverses a stretch",
                           InversionMutation{});
  registry.add_replaceable(roles::mutation<Space>, "swap", "Exchanges two items", SwapMutation{});
  registry.add_replaceable(roles::mutation<Space>, "insertion", "Moves an item to another place",
                           InsertionMutation{});
  add_weighted_mutation<Space>(registry);
}

}  // namespace

void add_parts(Registry& registry) {
  add_real_parts<RealSpace, RealMutation>(registry, recommended);
  registry.add(roles::algorithm<RealSpace>, "differential_evolution",
               "Varies real genomes by the differences between others", DifferentialEvolution{});
  registry.add(roles::algorithm<RealSpace>, "cma_es",
               "Draws real genomes from a normal distribution whose shape it learns", CmaEs{});
  registry.add_replaceable(evoterra::detail::emitter_role<RealSpace>, "line",
                           "Steps along the line between two elites (Iso+LineDD)", line_emitter);
  registry.add_replaceable(evoterra::detail::emitter_role<RealSpace>, "cma_mae",
                           "Samples from several CMA-ES that seek the archive's improvement",
                           cma_mae_emitter);
  registry.add_replaceable(roles::algorithm<RealSpace>, "lshade",
                           "Differential evolution that tunes itself, with a shrinking population",
                           LShade{});
  add_real_parts<IndexedSpace, IndexedMutation>(registry);
  add_bit_parts(registry);
  add_relaxed_parts<IntegerSpace>(registry, 4);
  add_relaxed_parts<MixedSpace>(registry, 30);
  add_relaxed_algorithms(registry);
  add_permutation_parts(registry);
}

}  // namespace evoterra::ga
