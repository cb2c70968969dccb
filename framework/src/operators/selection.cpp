#include "evoterra/framework/operators/selection.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "evoterra/framework/settings.hpp"

namespace evoterra {
namespace {

std::vector<double> roulette_weights(std::span<const Score> scores) {
  const std::vector<double> numbers = ScoreOrder::numbers(scores);
  double best = worst_fitness;
  double worst = -worst_fitness;
  for (const double number : numbers) {
    if (!std::isfinite(number)) continue;
    best = std::min(best, number);
    worst = std::max(worst, number);
  }
  // Halves, since the difference of two finite numbers can overflow.
  const double spread = worst / 2 - best / 2;
  std::vector<double> weights(scores.size(), std::isfinite(best) ? 0 : 1);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (!std::isfinite(numbers[i])) continue;
    weights[i] = spread > 0 ? (worst / 2 - numbers[i] / 2) / spread : 1;
  }
  return weights;
}

std::vector<double> rank_weights(std::span<const Score> scores, double pressure) {
  std::vector<std::size_t> order = best_of(scores, scores.size());
  std::erase_if(
      order, [&](std::size_t i) { return ScoreOrder::key(scores[i]).violation == worst_fitness; });
  std::vector<double> weights(scores.size(), order.empty() ? 1 : 0);
  const double last_rank = std::max(1.0, static_cast<double>(order.size()) - 1);
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && !(scores[order[first]] < scores[order[end]])) ++end;
    const double rank = static_cast<double>(first + end - 1) / 2;
    for (std::size_t tied = first; tied < end; ++tied) {
      weights[order[tied]] = pressure - 2 * (pressure - 1) * rank / last_rank;
    }
  }
  return weights;
}

Chooser in_proportion_to(std::vector<double> wheel) {
  std::partial_sum(wheel.begin(), wheel.end(), wheel.begin());
  return [wheel = std::move(wheel)](Random& random) {
    const double ball = (1 - random.uniform()) * wheel.back();  // Above 0, so a weight of 0 loses.
    return static_cast<std::size_t>(std::ranges::lower_bound(wheel, ball) - wheel.begin());
  };
}

void declare_rivals(Settings& settings, int& size) {
  settings.add("size", size, between(1, 10'000), "How many individuals compete");
}

}  // namespace

void Tournament::declare(Settings& settings) { declare_rivals(settings, size); }

Chooser Roulette::among(std::span<const Score> scores) {
  return in_proportion_to(roulette_weights(scores));
}

Chooser Rank::among(std::span<const Score> scores) const {
  return in_proportion_to(rank_weights(scores, pressure));
}

void Rank::declare(Settings& settings) {
  settings.add("pressure", pressure, between(1, 2),
               "How many times the mean chance the best individual has");
}

std::size_t Parsimony::operator()(std::span<const Score> scores, Random& random) const {
  const auto penalised = [&](std::size_t i) {
    const Score& score = scores[i];
    return std::pair(ScoreOrder::key(score, coefficient * static_cast<double>(score.size)),
                     score.size);
  };
  std::size_t best = random.below(scores.size());
  for (int drawn = 1; drawn < size; ++drawn) {
    const std::size_t rival = random.below(scores.size());
    if (penalised(rival) < penalised(best)) best = rival;
  }
  return best;
}

void Parsimony::declare(Settings& settings) {
  declare_rivals(settings, size);
  settings.add("coefficient", coefficient, between(0, 1e100),
               "What each node or gene costs in a tournament; with 0, size only breaks ties");
}

}  // namespace evoterra
