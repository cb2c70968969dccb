#pragma once

#include <cstddef>
#include <vector>

#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/operators/initializer.hpp"
#include "evoterra/ga/real.hpp"

namespace evoterra::ga {

/// Draws each generation from a normal distribution, whose mean, step size and covariance it learns
/// from the last (Hansen, The CMA Evolution Strategy: A Tutorial). Once the distribution has
/// converged, it starts again from the best of some random genomes.
struct CmaEs {
  enum class Restarts {
    plain,  ///< With the same population, once the scores are level.
    ipop,   ///< With twice the population (Auger and Hansen).
    bipop   ///< The same, in turns with small populations and steps (Hansen).
  };
  enum class Covariance {
    full,
    diagonal  ///< Learns each gene's scale alone, in linear time (Ros and Hansen).
  };
  enum class Boundary {
    fold,  ///< The search space is mirrored into the bounds.
    clamp  ///< A sample beyond them is scored at the nearest valid genome, and ranked lower.
  };

  /// Memory and time grow with the square of the length.
  static constexpr std::size_t max_length = 2000;
  static constexpr std::size_t max_diagonal_length = 100'000;

  RealSpace space;
  std::size_t population = 0;  ///< Lambda: at least 4, or 0 for 4 + 3 ln(length).
  double sigma = 0.2;          ///< The first step size, as a share of each gene's range.
  PopulationInitializer<RealVector>
      founders;  ///< The first seed genome, if there is one, is the first mean.
  Restarts restarts = Restarts::plain;
  Covariance covariance = Covariance::full;
  Boundary boundary = Boundary::fold;
  /// With ipop or bipop: also restarts once the recent scores vary by less than this share of their
  /// gap to the best of earlier starts.
  double restart_gap = 0;
  /// Begins by searching each gene on its own, for as long as the fitness proves a sum over genes.
  bool line_search = false;

  Island<RealVector> start(StepContext<RealVector>& context) const;
  Island<RealVector> step(const Island<RealVector>& now, StepContext<RealVector>& context) const;
  static std::vector<Metric> generation_metrics(const Island<RealVector>& island, bool maximize);
  void declare(Settings& settings, const RealSpace& genomes);
};

}  // namespace evoterra::ga
