// Maps of classes with a given entropy and total edge, after Kuznetsov, "Generation of a random
// landscape by given configuration entropy and Total Edge".
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "evoterra/terrain/classes.hpp"

namespace evoterra::terrain {

/// Classes count from 0, the commonest first. At least one of `entropy` and `total_edge` is needed.
/// A target that is out of reach throws InputError, with the range that can be reached.
struct Landscape {
  static constexpr std::size_t max_classes = 4096;
  static constexpr double entropy_tolerance = 0.005;  ///< Maps below 48 by 48 may not allow it.

  std::size_t rows = 48;
  std::size_t columns = 48;
  std::size_t classes = 2;
  std::optional<double> entropy;          ///< In nats.
  std::optional<std::size_t> total_edge;  ///< Unlike pairs of cells that share a side.

  /// In place of `total_edge`: fills by the paper's automaton, with this chance of a change of
  /// class at each cell. With neither, the cells are shuffled.
  std::optional<double> epsilon;

  ClassMap operator()(std::uint64_t seed) const;

  /// Hands `count` different maps to `take`; the first is that of `operator()`. They have the same
  /// counts of classes, and the same edge if one is asked for. If so many cannot be found, it
  /// throws InputError before it hands over any.
  void series(std::uint64_t seed, std::size_t count,
              const std::function<void(const ClassMap&)>& take) const;
};

}  // namespace evoterra::terrain
