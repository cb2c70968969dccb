#pragma once

#include <memory>

#include "desk.hpp"
#include "evoterra/framework/registry.hpp"

namespace evoterra::python {

/// The built-in parts, with the problems "python" and "terrain_program" scored at `desk`: each
/// genome by a question of its own, or else `in_batches`.
Registry registry_asking(const std::shared_ptr<Desk>& desk, bool in_batches);

}  // namespace evoterra::python
