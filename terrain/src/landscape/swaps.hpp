// Changes of a map that keep the number of cells in each class.
#pragma once

#include "evoterra/framework/random.hpp"
#include "evoterra/terrain/classes.hpp"

namespace evoterra::terrain {

/// Swaps cells until the total edge is `target`, or no longer comes nearer. Returns the edge.
std::size_t swap_towards(ClassMap& map, std::size_t target, Random& random);

/// Makes another map with the same total edge, if mirrors and swaps find one.
void stir(ClassMap& map, Random& random);

}  // namespace evoterra::terrain
