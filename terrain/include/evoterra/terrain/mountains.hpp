// Tiles whose heights grow down a quadtree by a Markov chain, after Boronina, "Mountains
// Generation".
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "evoterra/terrain/grid.hpp"

namespace evoterra::terrain {

struct MountainType {
  static constexpr std::size_t max_states = 64;

  std::string name;
  /// What each state adds to the height of its parent. The root has the first state.
  std::vector<double> values;
  /// A square table of weights, which need not sum to 1.
  std::vector<std::vector<double>> probabilities;
};

/// The paper's "calm", "hill" and "steep".
std::vector<MountainType> paper_mountain_types();

struct Mountains {
  /// Where a table of probabilities has the parent's state.
  enum class Parent { rows, columns };

  std::vector<MountainType> types = paper_mountain_types();
  /// Rows of names of types. If it is empty, each of `tiles` by `tiles` tiles gets a random type.
  std::vector<std::vector<std::string>> layout;
  std::size_t tiles = 1;
  std::size_t tile_size = 16;  ///< A power of two, from 2 up.
  double starting_height = 0;
  Parent parent = Parent::rows;

  /// Throws InputError unless `types` has one of this name.
  const MountainType& type(const std::string& name) const;

  /// Throws InputError if a setting or a table is unfit.
  void check() const;

  HeightMap operator()(std::uint64_t seed) const;
};

}  // namespace evoterra::terrain
