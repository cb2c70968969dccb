#pragma once

#include <cstdint>

#include "evoterra/terrain/grid.hpp"
#include "evoterra/terrain/view.hpp"

namespace evoterra::terrain {

/// Gradient noise within -1 to 1, on a lattice with a step of 1. It is 0 at the lattice's points,
/// and NaN where x or y is not finite. docs/terrain.md gives the exact arithmetic.
double noise(double x, double y, std::uint32_t seed = 0);

/// The same values at every point of `view`, several times faster than one by one.
HeightMap noise(const View& view, std::uint32_t seed = 0);

}  // namespace evoterra::terrain
