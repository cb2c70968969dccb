// Hansen, Finck, Ros and Auger, Real-Parameter Black-Box Optimization Benchmarking 2009: Noiseless
// Functions Definitions.
#pragma once

#include <cstddef>
#include <functional>

#include "bbob/instance.hpp"

namespace evoterra::fitness::bbob {

inline constexpr int function_count = 24;

using Function = std::function<double(const Vector&)>;

/// The function of that number, from 1, less its optimum. `length` is at least 2.
Function make_function(int number, int instance, std::size_t length);

}  // namespace evoterra::fitness::bbob
