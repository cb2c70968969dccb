#pragma once

#include "evoterra/framework/registry.hpp"

namespace evoterra::fitness {

/// The problems on which algorithms are calibrated: sphere, OneMax, ZDT and their like.
void add_standard_problems(Registry& registry);

}  // namespace evoterra::fitness
