#include "evoterra/framework/score.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace evoterra {
namespace {

template <class Order>
std::vector<std::size_t> first_in(Order order, std::span<const Score> scores, std::size_t count) {
  std::vector<std::size_t> indexes(scores.size());
  std::iota(indexes.begin(), indexes.end(), 0);
  count = std::min(count, indexes.size());
  std::ranges::partial_sort(indexes, indexes.begin() + static_cast<std::ptrdiff_t>(count), order,
                            [&](std::size_t i) { return std::pair(scores[i].fitness, i); });
  indexes.resize(count);
  return indexes;
}

}  // namespace

std::vector<std::size_t> best_of(std::span<const Score> scores, std::size_t count) {
  return first_in(std::less{}, scores, count);
}

std::vector<std::size_t> worst_of(std::span<const Score> scores, std::size_t count) {
  return first_in(std::greater{}, scores, count);
}

}  // namespace evoterra
