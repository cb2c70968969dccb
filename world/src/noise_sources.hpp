#pragma once

#include <cstdint>

namespace evoterra {
class Registry;
}

namespace evoterra::world {

/// Gradient noise on a lattice of triangles (Perlin, Noise Hardware), within -1 to 1.
double simplex_noise(double x, double y, std::uint32_t seed);

/// Registers the height sources "perlin" and "simplex".
void add_noise_sources(Registry& registry);

}  // namespace evoterra::world
