#pragma once

#include <array>
#include <cstddef>

#include "evoterra/framework/math.hpp"

namespace evoterra::ga {

/// For a base of 0 or more and an exponent that is not 0. It is quicker than math::pow, whose last
/// digits a random step does not need.
inline double power(double base, double exponent) { return math::exp(exponent * math::log(base)); }

/// Powers take most of an operator's time, so it puts them off until it has this many.
using Bases = std::array<double, 64>;

/// Raises the first `count` bases, bit for bit as `power` does. It may overwrite the others.
void raise(Bases& bases, std::size_t count, double exponent);

}  // namespace evoterra::ga
