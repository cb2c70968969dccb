#pragma once

#include "evoterra/framework/registry.hpp"

namespace evoterra::gp::detail {

/// The crossover and the mutations "matched...", for programs whose constants are fitted.
void add_matched_operators(Registry& registry);

void add_size_layers(Registry& registry);

}  // namespace evoterra::gp::detail
