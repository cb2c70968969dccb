#pragma once

#include "evoterra/framework/registry.hpp"

namespace evoterra::fitness {

void add_terrain_program(Registry& registry);
void add_accessibility(Registry& registry);

}  // namespace evoterra::fitness
