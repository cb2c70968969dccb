#include "evoterra/ga/permutation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "evoterra/framework/settings.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::ga {
namespace {

/// Two different numbers below `count`, the lower first.
std::array<std::size_t, 2> two_below(std::size_t count, Random& random) {
  const std::size_t one = random.below(count);
  const std::size_t other = random.below(count - 1);
  return other < one ? std::array{other, one} : std::array{one, other + 1};
}

/// Where each item stands.
std::vector<std::size_t> places_in(const IntegerVector& genome) {
  std::vector<std::size_t> places(genome.size());
  for (std::size_t i = 0; i < genome.size(); ++i) places[genome[i]] = i;
  return places;
}

/// The neighbours that an item has in two round trips, and that are not yet visited.
class Neighbours {
 public:
  void add(std::int64_t item) {
    for (std::size_t i = 0; i < count_; ++i) {
      if (edges_[i].to != item) continue;
      edges_[i].is_shared = true;
      return;
    }
    edges_.at(count_++) = {item, false};
  }

  void remove(std::int64_t item) {
    for (std::size_t i = 0; i < count_; ++i) {
      if (edges_[i].to == item) edges_[i] = edges_[--count_];
    }
  }

  struct Edge {
    std::int64_t to;
    bool is_shared;
  };

  std::span<const Edge> edges() const { return {edges_.data(), count_}; }

 private:
  std::array<Edge, 4> edges_{};
  std::size_t count_ = 0;
};

/// Where edge crossover goes from an item that has neighbours left.
std::int64_t best_neighbour(const std::vector<Neighbours>& all, std::int64_t item, Random& random) {
  std::int64_t best = 0;
  std::size_t least = 0;
  std::size_t ties = 0;
  for (const auto& [to, is_shared] : all[item].edges()) {
    const std::size_t rank = is_shared ? 0 : 1 + all[to].edges().size();
    if (ties == 0 || rank < least) {
      least = rank;
      ties = 0;
    }
    if (rank == least && random.below(++ties) == 0) best = to;
  }
  return best;
}

IntegerSpace items_below(std::size_t length) {
  return {length, {{0, static_cast<std::int64_t>(length) - 1}}};
}

}  // namespace

IntegerVector PermutationSpace::parse(std::string_view text) const {
  IntegerVector genome = items_below(length).parse(text);
  check(genome);
  return genome;
}

void PermutationSpace::check(const IntegerVector& genome) const {
  try {
    items_below(length).check(genome);
  } catch (const InputError& error) {
    throw InputError(fmt::format("no permutation: {}", error.what()));
  }
  const std::vector<std::size_t> places = places_in(genome);
  for (std::size_t i = 0; i < length; ++i) {
    if (places[genome[i]] == i) continue;
    throw InputError(fmt::format(
        "no permutation: genes {} and {} are both {}; expected each number from 0 to {} once", i,
        places[genome[i]], genome[i], length - 1));
  }
}

IntegerVector RandomPermutation::operator()(Random& random) const {
  IntegerVector genome(length);
  std::iota(genome.begin(), genome.end(), 0);
  random.shuffle(std::span(genome));
  return genome;
}

void OrderCrossover::operator()(IntegerVector& child, const IntegerVector& mate,
                                Random& random) const {
  const std::size_t length = child.size();
  const auto [first, end] = two_below(length + 1, random);
  std::vector<std::uint8_t> is_kept(length);
  for (std::size_t i = first; i < end; ++i) is_kept[child[i]] = 1;
  const auto around = [&](std::size_t i) { return i < length ? i : i - length; };
  for (std::size_t from = end, to = end; from < end + length; ++from) {
    const std::int64_t item = mate[around(from)];
    if (is_kept[item] == 0) child[around(to++)] = item;
  }
}

void PartiallyMappedCrossover::operator()(IntegerVector& child, const IntegerVector& mate,
                                          Random& random) const {
  const auto [first, end] = two_below(child.size() + 1, random);
  std::vector<std::size_t> places = places_in(child);
  for (std::size_t i = first; i < end; ++i) {
    const std::size_t other = places[mate[i]];
    places[child[i]] = other;
    std::swap(child[i], child[other]);
  }
}

void EdgeCrossover::operator()(IntegerVector& child, const IntegerVector& mate,
                               Random& random) const {
  const std::size_t length = child.size();
  if (length < 3) return;
  std::vector<Neighbours> neighbours(length);
  for (const IntegerVector* parent : {&std::as_const(child), &mate}) {
    std::int64_t before = parent->back();
    for (const std::int64_t item : *parent) {
      neighbours[before].add(item);
      neighbours[item].add(std::exchange(before, item));
    }
  }
  // The items that are not yet visited stay behind those that are.
  std::vector<std::size_t> places = places_in(child);
  for (std::size_t i = 1; i < length; ++i) {
    const std::int64_t last = child[i - 1];
    for (const auto& edge : neighbours[last].edges()) neighbours[edge.to].remove(last);
    const std::size_t next = neighbours[last].edges().empty()
                                 ? i + random.below(length - i)
                                 : places[best_neighbour(neighbours, last, random)];
    places[child[i]] = next;
    std::swap(child[i], child[next]);
  }
}

void InversionMutation::operator()(IntegerVector& genome, Random& random) const {
  if (genome.size() < 2) return;
  const auto [first, last] = two_below(genome.size(), random);
  std::reverse(genome.data() + first, genome.data() + last + 1);
}

void SwapMutation::operator()(IntegerVector& genome, Random& random) const {
  if (genome.size() < 2) return;
  const auto [one, other] = two_below(genome.size(), random);
  std::swap(genome[one], genome[other]);
}

void InsertionMutation::operator()(IntegerVector& genome, Random& random) const {
  if (genome.size() < 2) return;
  const std::size_t moved = 1 + random.below(std::min(items, genome.size() - 1));
  const auto [first, last] = two_below(genome.size() - moved + 1, random);
  const std::size_t middle = random.chance(0.5) ? first + moved : last;
  std::rotate(genome.data() + first, genome.data() + middle, genome.data() + last + moved);
}

void InsertionMutation::declare(Settings& settings) {
  settings.add("items", items, at_least(1), "The most neighbouring items that move together");
}

}  // namespace evoterra::ga
