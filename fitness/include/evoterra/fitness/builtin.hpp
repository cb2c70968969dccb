#pragma once

#include "evoterra/framework/registry.hpp"

namespace evoterra {

/// Every part that comes with evoterra.
Registry builtin_registry();

}  // namespace evoterra
