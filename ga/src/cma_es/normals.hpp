#pragma once

#include <span>

#include "evoterra/framework/random.hpp"

namespace evoterra::ga {

/// Standard normal deviates, several times as fast as `Random::normal` gives them. They have the
/// precision of floats, and lie within ±6.6.
void fill_with_normals(std::span<double> deviates, Random& random);

}  // namespace evoterra::ga
