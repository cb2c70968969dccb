#include "evoterra/framework/algorithms/nsga2.hpp"

#include <algorithm>
#include <numeric>

namespace evoterra::detail {

// Rivals drawn with replacement would leave one in seven out, and lose their genes too soon.
std::vector<std::size_t> crowded_winners(std::span<const Score> scores, std::size_t count,
                                         Random& random) {
  const std::vector<std::size_t> order = crowded_order(scores);
  std::vector<std::size_t> ranks(order.size());
  std::iota(ranks.begin(), ranks.end(), 0);
  std::vector<std::size_t> winners;
  winners.reserve(count);
  while (winners.size() < count) {
    random.shuffle(std::span(ranks));
    for (std::size_t i = 0; i < ranks.size() && winners.size() < count; i += 2) {
      winners.push_back(order[std::min(ranks[i], ranks[(i + 1) % ranks.size()])]);
    }
  }
  return winners;
}

}  // namespace evoterra::detail
