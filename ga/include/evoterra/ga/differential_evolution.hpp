#pragma once

#include <cstddef>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/operators/initializer.hpp"
#include "evoterra/ga/real.hpp"

namespace evoterra::ga {

/// Crosses each individual with a mutant, made by adding the difference of two others to a base,
/// and keeps the better of the two (Storn and Price, Differential Evolution).
struct DifferentialEvolution {
  enum class Base {
    random,          ///< A third individual: DE/rand/1.
    best,            ///< DE/best/1.
    current_to_best  ///< The individual itself, moved towards the best by `weight`.
  };
  enum class Recombination {
    binomial,    ///< One gene, and each other with a chance of `crossover_rate`.
    exponential  ///< A run of genes, which goes on with that chance.
  };

  RealSpace space;
  std::size_t population = 50;
  double weight = 0.7;          ///< F.
  double crossover_rate = 0.9;  ///< CR.
  Base base = Base::random;
  Recombination recombination = Recombination::exponential;
  PopulationInitializer<RealVector> founders;
  std::optional<std::size_t> window;  ///< See StepContext::in_window.
  double dither = 0;      ///< Each trial draws its F from within this distance of `weight`.
  double best_share = 0;  ///< Each trial draws its best from this share of the population.
  bool restarts = false;  ///< Once all scores have been equal for a while.

  Island<RealVector> start(StepContext<RealVector>& context) const;
  Island<RealVector> step(const Island<RealVector>& now, StepContext<RealVector>& context) const;
  void declare(Settings& settings, const RealSpace& genomes);
};

}  // namespace evoterra::ga
