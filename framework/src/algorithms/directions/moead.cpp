#include <algorithm>
#include <numeric>
#include <utility>

#include "algorithms/directions/normalization.hpp"
#include "algorithms/directions/rays.hpp"
#include "evoterra/framework/algorithms/many_objectives.hpp"
#include "evoterra/framework/algorithms/pareto.hpp"

namespace evoterra::detail {
namespace {

/// The individual at each place of the population is the best for the ray of that number.
struct MoeadState {
  Rays rays;
  std::vector<std::size_t> neighborhoods;
  Normalization normalization;

  std::span<const std::size_t> neighbors_of(std::size_t ray) const {
    const std::size_t count = neighborhoods.size() / rays.size();
    return std::span(neighborhoods).subspan(ray * count, count);
  }

  static auto fields(auto& self) {
    return std::tie(self.rays, self.neighborhoods, self.normalization);
  }
};

/// The one objective of a ray's subproblem.
double decomposed(const MoeadRule& rule, const Rays& rays, std::size_t ray,
                  std::span<const double> point) {
  using Decomposition = MoeadRule::Decomposition;
  if (rule.decomposition == Decomposition::pbi ||
      (rule.decomposition == Decomposition::automatic && point.size() > 2)) {
    const Rays::Projection projection = rays.project(point, ray);
    return projection.along + rule.penalty * projection.across;
  }
  // Dividing by the weights puts the optimum on the ray.
  double largest = 0;
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    largest = std::max(largest, point[axis] / std::max(rays.component(ray, axis), 1e-4));
  }
  return largest;
}

}  // namespace

std::vector<std::size_t> MoeadRule::couples(const Candidates& parents, Random& random) const {
  const auto state = parents.memory.get<MoeadState>();
  std::vector<std::size_t> chosen(parents.population);
  std::iota(chosen.begin(), chosen.end(), 0);
  random.shuffle(std::span(chosen));
  chosen.push_back(chosen[0]);
  for (std::size_t i = 0; i + 1 < chosen.size(); i += 2) {
    if (state.rays.size() > 0 && random.chance(neighbor_probability)) {
      const std::span<const std::size_t> near = state.neighbors_of(chosen[i]);
      chosen[i + 1] = near[near.size() == 1 ? 0 : 1 + random.below(near.size() - 1)];
    }
  }
  return chosen;
}

// An offspring competes around the ray that it is nearest to, wherever its parents were (Wang et
// al., Adaptive Replacement Strategies for MOEA/D).
Survivors MoeadRule::survivors(const Candidates& pool, Random& random) const {
  const std::vector<std::vector<std::size_t>> fronts = pareto_fronts(pool.scores);
  if (fronts.empty()) {
    std::vector<std::size_t> least_violating = outside_fronts(pool.scores);
    least_violating.resize(pool.population);
    return {std::move(least_violating), pool.memory};
  }
  auto state = pool.memory.get<MoeadState>();
  const std::size_t objectives = pool.scores[fronts[0][0]].objectives.size();
  std::size_t first_challenger = pool.population;
  if (state.rays.objectives() != objectives) {
    first_challenger = 0;  // The places of the first population mean nothing yet.
    state.rays = Rays(objectives, pool.population);
    state.neighborhoods = state.rays.neighborhoods(std::min(neighbors, pool.population));
  }
  state.normalization.learn(pool, fronts);

  std::vector<std::vector<double>> points(pool.scores.size());  // Empty for those on no front.
  for (const std::vector<std::size_t>& front : fronts) {
    for (const std::size_t i : front) points[i] = state.normalization(pool.scores[i]);
  }
  const auto key = [&](std::size_t i, std::size_t ray) -> ScoreOrder::Key {
    if (!points[i].empty()) return {0, decomposed(*this, state.rays, ray, points[i])};
    const double violation = ScoreOrder::key(pool.scores[i]).violation;
    return {violation > 0 ? violation : worst_fitness};
  };

  std::vector<std::size_t> holders(pool.population);
  std::iota(holders.begin(), holders.end(), 0);
  std::vector<ScoreOrder::Key> held(pool.population);
  for (std::size_t ray = 0; ray < held.size(); ++ray) held[ray] = key(ray, ray);
  for (std::size_t i = first_challenger; i < pool.scores.size(); ++i) {
    const std::size_t nearest =
        points[i].empty() ? random.below(held.size()) : state.rays.nearest(points[i]);
    std::size_t replaced = 0;
    for (const std::size_t ray : state.neighbors_of(nearest)) {
      const ScoreOrder::Key own = key(i, ray);
      if (!(own < held[ray])) continue;
      held[ray] = own;
      holders[ray] = i;
      if (++replaced == replacements) break;
    }
  }
  return {std::move(holders), std::move(state)};
}

void MoeadRule::declare(Settings& settings) {
  settings.choose("decomposition", decomposition, {"auto", "tchebycheff", "pbi"},
                  "How a direction makes one objective of all; auto is pbi from three on");
  settings.add("penalty", penalty, between(0, 1e6),
               "For pbi: the weight of the distance from the direction");
  settings.add("neighbors", neighbors, between(1, 1000),
               "The directions around each, with itself, that mate and share offspring");
  settings.add("neighbor_probability", neighbor_probability, between(0, 1),
               "The chance that a mate is a neighbour, and not anyone");
  settings.add("replacements", replacements, between(1, 1000),
               "The most directions that one offspring may take");
}

}  // namespace evoterra::detail
