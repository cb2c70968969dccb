#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "evoterra/framework/algorithms/collection.hpp"
#include "evoterra/framework/score.hpp"

namespace evoterra {

class Settings;

/// A grid over the descriptors, each cell of which holds one elite. A descriptor beyond its range
/// falls into the nearest cell.
struct Niches {
  std::vector<std::array<double, 2>> ranges;  ///< One for each descriptor.
  std::vector<std::size_t> cells{20};         ///< Along each descriptor, or along all.
  std::optional<double> baseline;             ///< The fitness that adds nothing to the QD score.

  /// The index of the best score in each cell, by cell, the last descriptor fastest. Of equal
  /// scores the earlier wins. One whose fitness or any of whose descriptors is not finite is in no
  /// cell.
  std::vector<std::size_t> elites(std::span<const Score> scores) const;

  /// The elites, with their coverage and their QD score.
  Collection collect(std::span<const Score> scores, bool maximize) const;

  void declare(Settings& settings);
};

namespace detail {
std::optional<std::uint64_t> cell_of(const Niches& niches, const Score& score);

/// Of an archive whose elites have these fitnesses.
std::vector<Metric> archive_metrics(const Niches& niches, std::span<const double> fitnesses,
                                    bool maximize);
}  // namespace detail

}  // namespace evoterra
