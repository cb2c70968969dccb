// Operators and algorithms that are written in Python. _parts.py is the other side.
#pragma once

#include <memory>
#include <string>

#include "call_queue.hpp"
#include "evoterra/framework/registry.hpp"

namespace evoterra::python {

/// Offers the parts that the JSON declares to every space of `AnySpace`. They work through `calls`.
void add_python_parts(Registry& registry, const std::shared_ptr<CallQueue>& calls,
                      const std::string& declaration);

}  // namespace evoterra::python
