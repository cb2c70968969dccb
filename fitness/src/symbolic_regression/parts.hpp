#pragma once

#include "evoterra/framework/registry.hpp"

namespace evoterra::fitness {

void add_symbolic_regression(Registry& registry);

}  // namespace evoterra::fitness
