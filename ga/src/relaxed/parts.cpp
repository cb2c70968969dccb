#include "relaxed/parts.hpp"

#include "cma_es/steps.hpp"
#include "evoterra/ga/integer.hpp"
#include "evoterra/ga/mixed.hpp"
#include "lshade/steps.hpp"
#include "relaxed/relaxed.hpp"

namespace evoterra::ga {
namespace {

template <class Space>
void add_rounding_algorithms(Registry& registry) {
  // CMA-ES keeps whole numbers moving by their deviations.
  registry.add_replaceable(roles::algorithm<Space>, "cma_es",
                           "Rounds the samples of a normal distribution whose shape it learns",
                           Relaxed<Space, CmaEs>({.boundary = CmaEs::Boundary::clamp}, 0));
  registry.add_replaceable(roles::algorithm<Space>, "lshade",
                           "Differential evolution that tunes itself, on genes that it rounds",
                           Relaxed<Space, LShade>({}, 0.1));
}

}  // namespace

void add_relaxed_algorithms(Registry& registry) {
  add_rounding_algorithms<IntegerSpace>(registry);
  add_rounding_algorithms<MixedSpace>(registry);
}

}  // namespace evoterra::ga
