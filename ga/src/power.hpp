#pragma once

#include <array>

#include "evoterra/framework/math.hpp"

namespace evoterra::ga {

/// For a base of 0 or more and an exponent that is not 0. It is quicker than math::pow, whose last
/// digits a random step does not need.
inline double power(double base, double exponent) { return math::exp(exponent * math::log(base)); }

using Lanes = std::array<double, 4>;

/// The same for four bases at once, bit for bit.
Lanes power(Lanes bases, double exponent);

}  // namespace evoterra::ga
