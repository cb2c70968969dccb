// The operators of integer and mixed genomes. Most are those of real genes, rounded.
#pragma once

#include <optional>

#include "evoterra/ga/crossover.hpp"
#include "evoterra/ga/mutation.hpp"
#include "gene_picker.hpp"
#include "spaces/gene_steps.hpp"

namespace evoterra::ga {

template <class Space>
struct RandomValues {
  Space space;

  typename Space::Genome operator()(Random& random) const {
    typename Space::Genome genome = space.lowest();
    for (std::size_t i = 0; i < space.length; ++i) genome[i] = any_value(space.gene(i), random);
    return genome;
  }
};

/// A whole number that gets a step moves by at least 1, and a choice becomes any other.
template <class Space>
struct RelaxedMutation {
  RealMutation of_reals;
  Space space;

  void operator()(typename Space::Genome& genome, Random& random) const {
    const RealVector before = to_reals(space, genome);
    RealVector after = before;
    of_reals(after, random);
    for (std::size_t i = 0; i < space.length; ++i) {
      if (after[i] == before[i]) continue;
      const GeneRange range = space.gene(i);
      const double rounded = range.from_real(after[i]);
      const bool stands = range.kind == GeneRange::Kind::choice ||
                          (range.kind == GeneRange::Kind::whole && rounded == before[i]);
      genome[i] = stands ? neighbour(range, before[i], after[i] > before[i], random) : rounded;
    }
  }

  void declare(Settings& settings, const Space& genomes) {
    space = genomes;
    of_reals.declare(settings, relaxed(space));
  }
};

/// Gives some genes any other value.
template <class Space>
struct ResetMutation {
  using Genome = typename Space::Genome;

  Space space;
  std::optional<double> gene_probability;

  void operator()(Genome& genome, Random& random) const {
    GenePicker(gene_probability)
        .for_picked<Genome>({{{&genome, nullptr, &random}}},
                            [&](const auto& /*one*/, std::size_t i) {
                              genome[i] = other_value(space.gene(i), genome[i], random);
                            });
  }

  void declare(Settings& settings, const Space& genomes) {
    space = genomes;
    declare_gene_probability(settings, gene_probability);
  }
};

/// A choice comes from the parent to whom the blend is nearer.
template <class Space>
struct RelaxedCrossover {
  using Genome = typename Space::Genome;

  SimulatedBinaryCrossover of_reals;
  Space space;

  void operator()(Genome& child, const Genome& mate, Random& random) const {
    const RealVector own = to_reals(space, child);
    const RealVector other = to_reals(space, mate);
    RealVector blend = own;
    of_reals(blend, other, random);
    for (std::size_t i = 0; i < space.length; ++i) {
      if (blend[i] == own[i]) continue;
      if (space.gene(i).kind != GeneRange::Kind::choice) {
        child[i] = space.gene(i).from_real(blend[i]);
      } else if (std::abs(blend[i] - other[i]) < std::abs(blend[i] - own[i])) {
        child[i] = mate[i];
      }
    }
  }

  void declare(Settings& settings, const Space& genomes) {
    space = genomes;
    of_reals.declare(settings, relaxed(space));
  }
};

}  // namespace evoterra::ga
