#include "evoterra/framework/selection.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "evoterra/framework/settings.hpp"

namespace evoterra {
namespace {

std::vector<double> roulette_weights(std::span<const Score> scores) {
  double best = worst_fitness;
  double worst = -worst_fitness;
  for (const Score& score : scores) {
    if (!std::isfinite(score.fitness)) continue;
    best = std::min(best, score.fitness);
    worst = std::max(worst, score.fitness);
  }
  // Halves, since the difference of two finite numbers can overflow.
  const double spread = worst / 2 - best / 2;
  std::vector<double> weights(scores.size(), std::isfinite(best) ? 0 : 1);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (!std::isfinite(scores[i].fitness)) continue;
    weights[i] = spread > 0 ? (worst / 2 - scores[i].fitness / 2) / spread : 1;
  }
  return weights;
}

}  // namespace

void Tournament::declare(Settings& settings) {
  settings.add("size", size, between(1, 10'000), "How many individuals compete");
}

Chooser Roulette::among(std::span<const Score> scores) {
  std::vector<double> wheel = roulette_weights(scores);
  std::partial_sum(wheel.begin(), wheel.end(), wheel.begin());
  return [wheel = std::move(wheel)](Random& random) {
    const double ball = (1 - random.uniform()) * wheel.back();  // Above 0, so a weight of 0 loses.
    return static_cast<std::size_t>(std::ranges::lower_bound(wheel, ball) - wheel.begin());
  };
}

}  // namespace evoterra
