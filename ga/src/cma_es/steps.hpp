// CMA-ES on real vectors, whichever genomes they stand for.
#pragma once

#include <cstddef>

#include "evoterra/ga/cma_es.hpp"
#include "real_context.hpp"

namespace evoterra::ga {

inline constexpr std::size_t least_samples = 4;

Island<RealVector> first_generation(const CmaEs& cma, const RealContext& context);
Island<RealVector> next_generation(const CmaEs& cma, const Island<RealVector>& now,
                                   const RealContext& context);

/// Reads all settings but those of the first genomes. `cma.space` is set.
void declare_strategy(CmaEs& cma, Settings& settings);

}  // namespace evoterra::ga
