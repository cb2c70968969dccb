// CMA-ES searches an unbounded space, which is folded into the bounds: mirrored at either end, and
// bent within a twentieth of the range from it, so that an optimum on a bound becomes a smooth one.
// Clamping would leave plateaus outside the bounds for the search to get lost on.
#pragma once

#include <span>

#include "evoterra/ga/real.hpp"

namespace evoterra::ga {

/// The gene that the coordinate `x` stands for. Away from the bounds, that is `x` itself.
double folded(double x, const RealSpace::Range& range);

/// Replaces each coordinate by its gene, bit for bit as `folded` and `valid_gene` would.
void fold_all(std::span<double> coordinates, const RealSpace& space);

/// The shortest move from the coordinate `from` to one that stands for `gene`.
double move_to(double gene, double from, const RealSpace::Range& range);

}  // namespace evoterra::ga
