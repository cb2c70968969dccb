#pragma once

#include <cstddef>
#include <span>

#include "evoterra/framework/algorithms/pareto.hpp"

namespace evoterra::detail {

/// The volume of a union of boxes that share a corner; `sides` holds `axes` numbers for each. It is
/// exact for up to three axes, and beyond that estimated from a small, fixed sample.
Hypervolume quick_hypervolume(std::span<const double> sides, std::size_t axes);

}  // namespace evoterra::detail
