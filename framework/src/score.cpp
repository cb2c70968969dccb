#include "evoterra/framework/score.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace evoterra {
namespace {

template <class Order>
std::vector<std::size_t> first_in(Order order, std::span<const Score> scores, std::size_t count) {
  std::vector<std::pair<ScoreOrder::Key, std::size_t>> ranks(scores.size());
  for (std::size_t i = 0; i < ranks.size(); ++i) ranks[i] = {ScoreOrder::key(scores[i]), i};
  std::vector<std::size_t> indexes(std::min(count, ranks.size()));
  const auto last = ranks.begin() + std::ssize(indexes);
  if (indexes.size() * 16 < ranks.size()) {
    std::partial_sort(ranks.begin(), last, ranks.end(), order);
  } else {  // Its heap is slow for more than a few.
    std::nth_element(ranks.begin(), last, ranks.end(), order);
    std::sort(ranks.begin(), last, order);
  }
  std::transform(ranks.begin(), last, indexes.begin(),
                 [](const auto& rank) { return rank.second; });
  return indexes;
}

}  // namespace

bool ScoreOrder::dominates(const Score& a, const Score& b) {
  if (excess(a) > 0 || excess(b) > 0) return excess(a) < excess(b);
  return std::ranges::equal(a.objectives, b.objectives, std::less_equal{}) &&
         a.objectives != b.objectives;
}

std::vector<double> ScoreOrder::numbers(std::span<const Score> scores) {
  double highest = -worst_fitness;
  for (const Score& score : scores) {
    if (key(score).violation == 0) highest = std::max(highest, score.fitness);
  }
  if (highest == -worst_fitness) highest = 0;
  std::vector<double> all;
  all.reserve(scores.size());
  for (const Score& score : scores) {
    const Key own = key(score);
    all.push_back(own.violation == 0 ? own.fitness : highest + own.violation);
  }
  return all;
}

std::vector<std::size_t> best_of(std::span<const Score> scores, std::size_t count) {
  return first_in(std::less{}, scores, count);
}

std::vector<std::size_t> worst_of(std::span<const Score> scores, std::size_t count) {
  return first_in(std::greater{}, scores, count);
}

}  // namespace evoterra
