#pragma once

#include "evoterra/framework/registry.hpp"

namespace evoterra::fitness {

/// The problems on which algorithms are calibrated: sphere, OneMax, ZDT and their like.
void add_standard_problems(Registry& registry);

/// Parts of those.
void add_front_problems(Registry& registry);
void add_linear_projection(Registry& registry);

}  // namespace evoterra::fitness
