#include "terrain_program/criteria.hpp"

#include <algorithm>
#include <utility>

#include "terrain_program/terms/term_outputs.hpp"

namespace evoterra::fitness {
namespace {

template <class Rate>
TerrainScore score_by(const Criteria& criteria, Rate rating_of) {
  Rating main = rating_of(criteria.fitness);
  TerrainScore rated{{.fitness = main.fitness}, std::move(main.metrics)};
  const auto rate_each = [&](const std::vector<TerrainFitness>& terms,
                             std::vector<double>& values) {
    for (const TerrainFitness& term : terms) {
      Rating rating = rating_of(term);
      values.push_back(rating.fitness);
      gather(rated.metrics, std::move(rating.metrics));
    }
  };
  rate_each(criteria.objectives, rated.score.objectives);
  rate_each(criteria.descriptors, rated.score.descriptors);
  return rated;
}

}  // namespace

template <class Real>
TerrainScore Criteria::rate(terrain::GridSpan<Real> heights, terrain::Spacing spacing) const {
  return score_by(*this, [&](const TerrainFitness& term) { return term.rate(heights, spacing); });
}

bool Criteria::rate_lines() const {
  const auto can = [](const TerrainFitness& term) {
    return std::get<0>(term.calls_).rate_line != nullptr;
  };
  return can(fitness) && std::ranges::all_of(objectives, can) &&
         std::ranges::all_of(descriptors, can);
}

template <class Real>
TerrainScore Criteria::rate(evoterra::detail::RepeatedLine<Real> heights,
                            terrain::Spacing spacing) const {
  return score_by(*this, [&](const TerrainFitness& term) {
    return std::get<TerrainFitness::Calls<Real>>(term.calls_).rate_line(heights, spacing);
  });
}

TerrainScore Criteria::worst() const {
  return score_by(*this, [](const TerrainFitness& term) { return term.worst(); });
}

template <class Real>
void Criteria::add_artifacts(std::vector<Artifact>& all, terrain::GridSpan<Real> heights,
                             terrain::Spacing spacing) const {
  gather(all, fitness.artifacts(heights, spacing));
  for (const TerrainFitness& term : objectives) gather(all, term.artifacts(heights, spacing));
  for (const TerrainFitness& term : descriptors) gather(all, term.artifacts(heights, spacing));
}

void Criteria::declare(Settings& settings) {
  constexpr auto role = roles::terrain_fitness;
  const TerrainContext context = reference.declare(settings);
  fitness = settings.part(role, "fitness", "accessibility", "How a terrain is rated", context);
  objectives =
      settings.parts(role, "objectives", "The terms that nsga2 weighs against each other", context);
  descriptors =
      settings.parts(role, "descriptors", "The terms by which map_elites sorts terrains", context);
}

template TerrainScore Criteria::rate(terrain::GridSpan<double>, terrain::Spacing) const;
template TerrainScore Criteria::rate(terrain::GridSpan<float>, terrain::Spacing) const;
template TerrainScore Criteria::rate(evoterra::detail::RepeatedLine<double>,
                                     terrain::Spacing) const;
template TerrainScore Criteria::rate(evoterra::detail::RepeatedLine<float>, terrain::Spacing) const;
template void Criteria::add_artifacts(std::vector<Artifact>&, terrain::GridSpan<double>,
                                      terrain::Spacing) const;
template void Criteria::add_artifacts(std::vector<Artifact>&, terrain::GridSpan<float>,
                                      terrain::Spacing) const;

}  // namespace evoterra::fitness
