#include <algorithm>
#include <numeric>
#include <utility>

#include "algorithms/directions/normalization.hpp"
#include "algorithms/directions/rays.hpp"
#include "evoterra/framework/algorithms/many_objectives.hpp"
#include "evoterra/framework/algorithms/pareto.hpp"

namespace evoterra::detail {
namespace {

struct Nsga3State {
  Rays rays;
  Normalization normalization;

  static auto fields(auto& self) { return std::tie(self.rays, self.normalization); }
};

/// The individuals that are nearest to one ray.
struct RayNiche {
  std::size_t kept = 0;
  std::vector<std::pair<double, std::size_t>> waiting;  ///< Their distances from it, and indexes.

  /// The closest if the niche is empty, and else any.
  std::size_t take(Random& random) {
    auto& taken =
        kept++ == 0 ? *std::ranges::min_element(waiting) : waiting[random.below(waiting.size())];
    const std::size_t index = std::exchange(taken, waiting.back()).second;
    waiting.pop_back();
    return index;
  }
};

/// Fills `kept` up with members of `front`, which has too many.
void add_by_niche(const Candidates& pool, const Nsga3State& state,
                  std::span<const std::size_t> front, std::vector<std::size_t>& kept,
                  Random& random) {
  std::vector<RayNiche> niches(state.rays.size());
  for (const std::size_t i : kept) {
    ++niches[state.rays.nearest(state.normalization(pool.scores[i]))].kept;
  }
  for (const std::size_t i : front) {
    const std::vector<double> point = state.normalization(pool.scores[i]);
    const std::size_t ray = state.rays.nearest(point);
    niches[ray].waiting.emplace_back(state.rays.project(point, ray).across, i);
  }
  for (std::size_t level = 0; kept.size() < pool.population; ++level) {
    std::erase_if(niches, [](const RayNiche& niche) { return niche.waiting.empty(); });
    random.shuffle(std::span(niches));
    for (RayNiche& niche : niches) {
      if (niche.kept == level && kept.size() < pool.population) kept.push_back(niche.take(random));
    }
  }
}

}  // namespace

// Everyone mates once, but gives way to a random rival with a smaller violation.
std::vector<std::size_t> Nsga3Rule::couples(const Candidates& parents, Random& random) const {
  std::vector<std::size_t> chosen(parents.scores.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  random.shuffle(std::span(chosen));
  chosen.push_back(chosen[0]);
  const auto violation = [&](std::size_t i) {
    return ScoreOrder::key(parents.scores[i]).violation;
  };
  for (std::size_t& parent : chosen) {
    if (violation(parent) == 0) continue;
    const std::size_t rival = random.below(parents.scores.size());
    if (violation(rival) < violation(parent)) parent = rival;
  }
  return chosen;
}

Survivors Nsga3Rule::survivors(const Candidates& pool, Random& random) const {
  auto state = pool.memory.get<Nsga3State>();
  const std::vector<std::vector<std::size_t>> fronts = pareto_fronts(pool.scores);
  if (!fronts.empty()) {
    const std::size_t objectives = pool.scores[fronts[0][0]].objectives.size();
    if (state.rays.objectives() != objectives) state.rays = Rays(objectives, pool.population);
    state.normalization.learn(pool, fronts);
  }

  std::vector<std::size_t> kept;
  for (const std::vector<std::size_t>& front : fronts) {
    if (kept.size() + front.size() <= pool.population) {
      kept.insert(kept.end(), front.begin(), front.end());
    } else {
      add_by_niche(pool, state, front, kept, random);
    }
    if (kept.size() == pool.population) break;
  }
  for (const std::size_t i : outside_fronts(pool.scores)) {
    if (kept.size() < pool.population) kept.push_back(i);
  }
  return {std::move(kept), std::move(state)};
}

void Nsga3Rule::declare(Settings& /*settings*/) {}

}  // namespace evoterra::detail
