#pragma once

#include "evoterra/ga/differential_evolution.hpp"
#include "evoterra/ga/integer.hpp"
#include "evoterra/ga/mixed.hpp"

namespace evoterra::ga {

/// Differential evolution on integer and mixed genomes. Whole numbers are rounded up or down at
/// random, and still take a step now and then once the population agrees on them.
template <class Space>
struct RelaxedDifferentialEvolution {
  using Genome = typename Space::Genome;

  Space space;
  DifferentialEvolution of_reals;
  std::size_t population = 0;
  PopulationInitializer<Genome> initializer;

  Island<Genome> start(StepContext<Genome>& context) const;
  Island<Genome> step(const Island<Genome>& now, StepContext<Genome>& context) const;
  void declare(Settings& settings, const Space& genomes);
};

extern template struct RelaxedDifferentialEvolution<IntegerSpace>;
extern template struct RelaxedDifferentialEvolution<MixedSpace>;

}  // namespace evoterra::ga
