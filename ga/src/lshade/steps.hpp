// L-SHADE on real vectors, whichever genomes they stand for.
#pragma once

#include <cstddef>

#include "evoterra/ga/lshade.hpp"
#include "real_context.hpp"

namespace evoterra::ga {

inline constexpr std::size_t least_lshade_population = 4;

std::size_t first_population(const LShade& shade);
Island<RealVector> first_generation(const LShade& shade, const RealContext& context);
Island<RealVector> next_generation(const LShade& shade, const Island<RealVector>& now,
                                   const RealContext& context);

/// Reads all settings but those of the first genomes. `shade.space` is set.
void declare_strategy(LShade& shade, Settings& settings);

}  // namespace evoterra::ga
