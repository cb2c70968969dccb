// Heights as whole numbers, for the formats that hold nothing else.
#pragma once

#include "evoterra/terrain/raster.hpp"

namespace evoterra::terrain {

constexpr unsigned top_level(int bits) { return (1U << static_cast<unsigned>(bits)) - 1; }

/// The raster's own levels if it has any, or else 16 bits that span its heights. Throws InputError
/// if a height is not finite.
Levels choose_levels(const Raster& raster);

/// The level nearest to `height`. Counts it in `levels` if it is clipped.
unsigned nearest_level(double height, Levels& levels);

}  // namespace evoterra::terrain
