#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "evoterra/framework/team.hpp"
#include "evoterra/terrain/grid.hpp"

namespace evoterra::terrain {

/// A sum of octaves of gradient noise, each twice as fine as the one before. Its heights run from
/// 0 to 1, and its opposite edges meet, so it suits wrapping borders as well as closed ones.
struct Fractal {
  std::size_t rows = 128;
  std::size_t columns = 128;
  int frequency = 2;           ///< The first octave's lattice squares along the longer side.
  std::optional<int> octaves;  ///< By default, down to squares that are two cells wide.
  double persistence = 0.5;    ///< An octave's height over that of the one before, from 0 to 1.

  /// Throws InputError if a setting is out of its range.
  void check() const;

  HeightMap operator()(std::uint64_t seed, const Team& team = {}) const;
};

}  // namespace evoterra::terrain
