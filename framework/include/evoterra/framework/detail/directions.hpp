// Directions in the space of the objectives: lists of weights that add up to 1.
#pragma once

#include <cstddef>
#include <vector>

namespace evoterra::detail {

/// The finest even lattice that has at most `most` directions, or else the central one alone (Das
/// and Dennis, Normal-Boundary Intersection).
std::vector<std::vector<double>> direction_lattice(std::size_t objectives, std::size_t most);

/// Exactly `count`: that lattice, or else one with the rest in its widest gaps, and then evened
/// out.
std::vector<std::vector<double>> spread_directions(std::size_t objectives, std::size_t count);

}  // namespace evoterra::detail
