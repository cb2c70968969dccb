#pragma once

#include "agents/plan.hpp"
#include "ground.hpp"

namespace evoterra::world {

/// Adds a building whose footprint is measured from the chunk's origin. Levels 0 and 1 have shaped
/// roofs, levels 2 and 3 boxes, and level 4 only the boxes of buildings taller than a house.
void add_building(const Building& building, const Ground& ground, int level, Mesh& mesh);

}  // namespace evoterra::world
