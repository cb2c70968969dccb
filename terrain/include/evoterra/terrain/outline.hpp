// Measures of the shape that a mask's set cells make.
#pragma once

#include <cstddef>

#include "evoterra/terrain/mask.hpp"

namespace evoterra::terrain {

/// The sides that a set cell shares with a clear one. The mask's border is no edge.
std::size_t edge_length(const Mask& mask);

/// The area of the set cells over that of their convex hull, with each cell a square. It is 1 for a
/// rectangle alone, and NaN if no cell is set.
double convexity(const Mask& mask);

}  // namespace evoterra::terrain
