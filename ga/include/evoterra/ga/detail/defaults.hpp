#pragma once

#include <string>

#include "evoterra/ga/real.hpp"

namespace evoterra::ga::detail {

/// RealSpace::defaults, unless the problem has constraints or a gene lacks a bound.
std::string real_defaults(const RealSpace& space, bool constrained);

}  // namespace evoterra::ga::detail
