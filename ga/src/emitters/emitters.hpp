// The emitters of MAP-Elites that need real genes.
#pragma once

#include "evoterra/framework/detail/incremental_map_elites.hpp"
#include "evoterra/ga/real.hpp"

namespace evoterra::ga {

using RealEmitter = evoterra::detail::Emitter<RealVector>;

RealEmitter line_emitter(Settings& settings, const RealSpace& space);
RealEmitter cma_mae_emitter(Settings& settings, const RealSpace& space);

}  // namespace evoterra::ga
