#pragma once

#include <vector>

#include "evoterra/fitness/terrain_fitness.hpp"
#include "evoterra/framework/settings.hpp"
#include "terrain_program/reference.hpp"

namespace evoterra::fitness {

struct TerrainScore {
  Score score;
  std::vector<Metric> metrics;
};

/// All the terms by which one problem rates a terrain.
struct Criteria {
  TerrainFitness fitness;
  std::vector<TerrainFitness> objectives;
  std::vector<TerrainFitness> descriptors;
  ReferenceSetting reference;

  template <class Real>
  TerrainScore rate(terrain::GridSpan<Real> heights, terrain::Spacing spacing) const;

  /// Whether every term can rate one line in place of a terrain that repeats it.
  bool rate_lines() const;

  template <class Real>
  TerrainScore rate(evoterra::detail::RepeatedLine<Real> heights, terrain::Spacing spacing) const;

  /// Of heights that are not finite.
  TerrainScore worst() const;

  /// Adds those of every term to `all`.
  template <class Real>
  void add_artifacts(std::vector<Artifact>& all, terrain::GridSpan<Real> heights,
                     terrain::Spacing spacing) const;

  /// Whether a run that has reached a fitness of 0 has nothing left to find.
  bool end_at_zero() const {
    return fitness.zero_is_best() && objectives.empty() && descriptors.empty();
  }

  void declare(Settings& settings);
};

}  // namespace evoterra::fitness
