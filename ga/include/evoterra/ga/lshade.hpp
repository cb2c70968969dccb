#pragma once

#include <cstddef>
#include <vector>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/operators/initializer.hpp"
#include "evoterra/ga/real.hpp"

namespace evoterra::ga {

/// Differential evolution that learns its weight and crossover rate from the trials that succeed,
/// and whose population shrinks as the run's generations or evaluations are used up (Tanabe and
/// Fukunaga, Improving the Search Performance of SHADE Using Linear Population Size Reduction).
struct LShade {
  RealSpace space;
  std::size_t population = 0;  ///< At the start: at least 4, or 0 for 18 times the length.
  std::size_t last_population = 4;
  std::size_t history = 6;    ///< H: the generations whose successful settings are remembered.
  double best_share = 0.11;   ///< p: the share of the population that trials move towards.
  double archive_rate = 2.6;  ///< Replaced parents that are kept, for each individual.
  PopulationInitializer<RealVector> founders;

  Island<RealVector> start(StepContext<RealVector>& context) const;
  Island<RealVector> step(const Island<RealVector>& now, StepContext<RealVector>& context) const;
  static std::vector<Metric> generation_metrics(const Island<RealVector>& island, bool maximize);
  void declare(Settings& settings, const RealSpace& genomes);
};

}  // namespace evoterra::ga
