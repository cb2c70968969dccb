#pragma once

#include "evoterra/nn/network.hpp"
#include "evoterra/nn/patterns.hpp"

namespace evoterra::nn {

/// The network with no hidden layer that has the least squared error: a baseline for any other.
/// Inputs may depend on each other, but should be of the order of 1.
Network fit_linear(const Patterns& inputs, const Patterns& targets);

}  // namespace evoterra::nn
