#include "cma_es/restarts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "evoterra/framework/math.hpp"

namespace evoterra::ga {
namespace {

constexpr double score_tolerance = 1e-12;
constexpr double step_tolerance = 1e-12;
constexpr std::uint64_t most_doublings = 9;
/// A population stops doubling before it holds more genes than this.
constexpr std::size_t most_sampled_genes = 1U << 22U;

/// The generations in which a distribution changes notably.
std::size_t time_scale(std::size_t length, std::size_t population) {
  return (30 * length + population - 1) / population;
}

double median_of(std::span<const double> numbers) {
  std::vector<double> copy(numbers.begin(), numbers.end());
  const auto middle = copy.begin() + std::ssize(copy) / 2;
  std::ranges::nth_element(copy, middle);
  return *middle;
}

}  // namespace

void ScoreHistory::add(std::span<const Score> scores, std::span<const std::size_t> order,
                       std::size_t length) {
  const bool is_feasible = ScoreOrder::key(scores[order[0]]).violation == 0;
  if (is_feasible_ && !is_feasible) return;
  if (is_feasible != is_feasible_) *this = {};
  is_feasible_ = is_feasible;
  const auto number_at = [&](std::size_t rank) {
    const ScoreOrder::Key key = ScoreOrder::key(scores[order[rank]]);
    if (!is_feasible) return key.violation;
    return key.violation == 0 ? key.fitness : worst_fitness;
  };

  const double best = best_.emplace_back(number_at(0));
  const double median = median_.emplace_back(number_at(order.size() / 2));
  if (generations_++ == 0) first_spread_ = median < worst_fitness ? median - best : 1;
  if (best < lowest_) improved_in_ = generations_;
  lowest_ = std::min(lowest_, best);
  level_ += ((best == number_at(1 + order.size() / 4) ? 1 : 0) - level_) / 20;

  const std::size_t window =
      std::max<std::size_t>(120 + time_scale(length, order.size()), generations_ / 5);
  if (best_.size() <= window) return;
  best_.erase(best_.begin());
  median_.erase(median_.begin());
}

bool ScoreHistory::has_converged(const CmaEs& cma, const RealContext& context,
                                 std::size_t population, double record) const {
  const std::size_t recent = 10 + time_scale(cma.space.length, population);
  // Whole numbers keep moving by a step, so their scores need never settle.
  const bool is_all_whole = context.whole.size() == cma.space.length && !context.noisy;
  if (is_all_whole && generations_ - improved_in_ > 2 * recent) return true;
  if (level_ > 1.0 / 3 && context.whole.empty()) return true;
  if (generations_ % 10 == 0 && generations_ > best_.size() && stagnates()) return true;

  const auto spread_of_last = [&](std::size_t count) {
    if (best_.size() < count) return worst_fitness;
    const auto [low, high] = std::ranges::minmax(std::span(best_).last(count));
    return low == high ? 0 : high - low;
  };
  // A problem whose scores are all tiny must not count as level from the start.
  const double tolerance =
      std::max(score_tolerance * std::min(1.0, first_spread_), 1e-14 * std::abs(lowest_));
  if (best_.size() >= recent && spread_of_last(recent) <= tolerance) return true;

  if (!is_feasible_ || !(lowest_ > record)) return false;
  const double spread = std::max(spread_of_last(10), median_.back() - best_.back());
  return spread < cma.restart_gap * (lowest_ - record);
}

bool ScoreHistory::stagnates() const {
  const auto is_no_better = [](std::span<const double> history) {
    const std::size_t part = 3 * history.size() / 10;
    return median_of(history.last(part)) >= median_of(history.first(part));
  };
  return is_no_better(best_) && is_no_better(median_);
}

bool has_collapsed(const CmaEs& cma, const Distribution& distribution,
                   std::span<const std::size_t> whole) {
  bool has_tiny = false;
  for (std::size_t i = 0; i < cma.space.length; ++i) {
    const auto [lowest, highest] = cma.space.range(i);
    if (lowest == highest || std::ranges::binary_search(whole, i)) continue;
    if (distribution.deviation(i) > step_tolerance * cma.sigma) return false;
    has_tiny = true;
  }
  return has_tiny;
}

std::size_t RestartSchedule::population(const CmaEs& cma) const {
  return small_population > 0 ? small_population : first_population(cma) << doublings;
}

void RestartSchedule::restart(const CmaEs& cma, Random& random) {
  if (small_population > 0 || restarts == 0) {
    spent_small += spent;
  } else {
    spent_large += spent;
    spent_last_large = spent;
  }
  ++restarts;
  spent = 0;
  small_population = 0;
  sigma_share = 1;
  if (cma.restarts == CmaEs::Restarts::plain) return;

  if (cma.restarts == CmaEs::Restarts::bipop && spent_small < spent_large) {
    const double share = random.uniform();
    const double growth = math::pow(2, static_cast<double>(doublings) * share * share);
    small_population =
        static_cast<std::size_t>(static_cast<double>(first_population(cma)) * growth);
    sigma_share = math::pow(10, -2 * random.uniform());
  } else {
    double_population(cma);
  }
}

void RestartSchedule::double_population(const CmaEs& cma) {
  if (doublings < most_doublings && 2 * population(cma) * cma.space.length <= most_sampled_genes &&
      static_cast<double>(2 * population(cma)) <= max_population) {
    ++doublings;
  }
}

std::size_t first_population(const CmaEs& cma) {
  if (cma.population > 0) return cma.population;
  return 4 + static_cast<std::size_t>(3 * math::log(static_cast<double>(cma.space.length)));
}

}  // namespace evoterra::ga
