// Heights as whole numbers, for the formats that hold nothing else.
#pragma once

#include "evoterra/terrain/detail/height_rows.hpp"

namespace evoterra::terrain {

constexpr unsigned top_level(int bits) { return (1U << static_cast<unsigned>(bits)) - 1; }

/// How a raster's cells become levels.
struct LevelCode {
  /// The raster's own levels or classes if it has any, or else 16 bits that span `heights`.
  /// `depth` replaces either number of bits. Throws InputError if a height is infinite.
  LevelCode(const Raster& raster, HeightRows& heights, std::optional<int> depth = {});

  /// The level nearest to `height`. Counts it in `levels` if it is clipped.
  unsigned operator()(double height);

  Levels levels;
  bool is_bare = false;               ///< A level is the cell's value, so no range is recorded.
  std::optional<unsigned> gap_level;  ///< Stands for no data, if some cells have none.
};

/// Turns the levels in `raster` into the heights of `range`.
void apply_range(Raster& raster, HeightRange range);

}  // namespace evoterra::terrain
