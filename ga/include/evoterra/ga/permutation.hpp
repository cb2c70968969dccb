// Genomes that put things in an order, with their space and operators.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "evoterra/framework/random.hpp"
#include "evoterra/ga/integer.hpp"

namespace evoterra {
class Settings;
}

namespace evoterra::ga {

/// Each number from 0 to `length` - 1 stands in a genome once.
struct PermutationSpace {
  using Genome = IntegerVector;
  static constexpr std::string_view name = "ga::permutation";
  static constexpr std::string_view type = "permutation";

  std::size_t length = 0;

  /// As IntegerSpace's.
  static std::string text(const IntegerVector& genome) { return IntegerSpace::text(genome); }
  IntegerVector parse(std::string_view text) const;
  void check(const IntegerVector& genome) const;
  static std::string defaults();
};

/// Draws any order with the same chance.
struct RandomPermutation {
  std::size_t length = 0;

  IntegerVector operator()(Random& random) const;
};

/// Keeps a stretch. From its end on, and around, the other items follow in the mate's order.
struct OrderCrossover {
  void operator()(IntegerVector& child, const IntegerVector& mate, Random& random) const;
};

/// Takes a stretch from the mate, by swapping each of its items into place.
struct PartiallyMappedCrossover {
  void operator()(IntegerVector& child, const IntegerVector& mate, Random& random) const;
};

/// Builds a round trip from the parents' edges. It goes on to a neighbour in both parents, or else
/// to the neighbour with the fewest edges left, or else to any item.
struct EdgeCrossover {
  void operator()(IntegerVector& child, const IntegerVector& mate, Random& random) const;
};

/// Reverses a stretch.
struct InversionMutation {
  void operator()(IntegerVector& genome, Random& random) const;
};

/// Exchanges two items.
struct SwapMutation {
  void operator()(IntegerVector& genome, Random& random) const;
};

/// Moves up to `items` neighbouring items to another place.
struct InsertionMutation {
  std::size_t items = 1;

  void operator()(IntegerVector& genome, Random& random) const;
  void declare(Settings& settings);
};

}  // namespace evoterra::ga
