#pragma once

#include "evoterra/framework/registry.hpp"
#include "evoterra/terrain/mountains.hpp"

namespace evoterra::fitness {

/// Leaves in `mountains.types` only those that its tiles can have.
void declare_mountains(Settings& settings, terrain::Mountains& mountains);

void add_mountain_source(Registry& registry);
void add_mountain_tables(Registry& registry);

}  // namespace evoterra::fitness
