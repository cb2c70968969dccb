#pragma once

#include <string>

#include "evoterra/framework/registry.hpp"

namespace evoterra::detail {

/// Has the plug-in at `path` add its parts to `registry`, and returns the hash of its contents. It
/// stays loaded until the process ends. Throws InputError.
std::string load_plugin(const std::string& path, Registry& registry);

}  // namespace evoterra::detail
