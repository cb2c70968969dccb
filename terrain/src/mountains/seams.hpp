#pragma once

#include "evoterra/terrain/grid.hpp"

namespace evoterra::terrain {

/// Bends square tiles so that they meet. The mean step across their borders is then at most 1.25
/// times that inside them. A single tile stays as it is.
void join_tiles(HeightMap& heights, std::size_t tile_size);

}  // namespace evoterra::terrain
