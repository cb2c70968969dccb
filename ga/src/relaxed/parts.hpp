#pragma once

#include "evoterra/framework/registry.hpp"

namespace evoterra::ga {

/// Offers CMA-ES and L-SHADE to integer and mixed genomes.
void add_relaxed_algorithms(Registry& registry);

}  // namespace evoterra::ga
