#include "evoterra/ga/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "evoterra/framework/math.hpp"

namespace evoterra::ga {

bool GeneRange::holds(double value) const {
  return value >= lowest && value <= highest && (!is_discrete() || value == std::floor(value));
}

RealSpace::Range GeneRange::relaxed() const {
  if (is_discrete()) return {lowest - 0.5, highest + 0.5};
  return {to_real(lowest), to_real(highest)};
}

double GeneRange::to_real(double value) const {
  return kind == Kind::logarithmic ? math::log(value) : value;
}

double GeneRange::from_real(double real) const {
  if (std::isnan(real)) return lowest;
  if (kind == Kind::logarithmic) real = math::exp(real);
  return std::clamp(is_discrete() ? std::floor(real + 0.5) : real, lowest, highest);
}

}  // namespace evoterra::ga
