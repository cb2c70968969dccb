#pragma once

#include <variant>

#include "evoterra/ga/bits.hpp"
#include "evoterra/ga/integer.hpp"
#include "evoterra/ga/mixed.hpp"
#include "evoterra/ga/permutation.hpp"
#include "evoterra/ga/real.hpp"
#include "evoterra/gp/space.hpp"

namespace evoterra {

/// What problem.genome can describe.
using AnySpace = std::variant<ga::RealSpace, ga::BitSpace, ga::IntegerSpace, ga::PermutationSpace,
                              ga::MixedSpace, gp::Space>;

}  // namespace evoterra
