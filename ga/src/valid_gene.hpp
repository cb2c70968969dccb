#pragma once

#include <cmath>
#include <cstddef>
#include <limits>

#include "evoterra/ga/real.hpp"

namespace evoterra::ga {

/// The finite value within the gene's bounds that is nearest to `proposed`. Arithmetic on huge
/// ranges can overflow to an infinity, or to NaN, for which `old` stands in.
inline double valid_gene(const RealSpace& space, std::size_t gene, double proposed, double old) {
  constexpr double most = std::numeric_limits<double>::max();
  if (!std::isfinite(proposed)) [[unlikely]] {
    proposed = std::isnan(proposed) ? old : std::copysign(most, proposed);
  }
  return space.confined(gene, proposed);
}

/// A gene that would cross a bound goes halfway to it. Clamping would pile genes up on the bound,
/// where their differences are 0 and they could never leave.
inline double repaired_gene(const RealSpace& space, std::size_t gene, double old, double proposed) {
  if (std::abs(old) < space.frozen_below || !std::isfinite(proposed)) return old;
  const double confined = space.confined(gene, proposed);
  // Halving rounds the tiniest numbers, perhaps to beyond the bound.
  return confined == proposed ? proposed : space.confined(gene, old / 2 + confined / 2);
}

}  // namespace evoterra::ga
