#pragma once

#include "evoterra/framework/registry.hpp"

namespace evoterra::fitness {

void add_bbob(Registry& registry);

}  // namespace evoterra::fitness
