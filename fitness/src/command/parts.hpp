#pragma once

#include "evoterra/framework/registry.hpp"

namespace evoterra::fitness {

/// The workers live as long as the registry, or the last problem made from it.
void add_command(Registry& registry);

}  // namespace evoterra::fitness
