// What "auto" chooses for vectors of numbers with one objective.
#pragma once

#include <string>

#include "evoterra/framework/detail/automatic.hpp"
#include "evoterra/ga/integer.hpp"
#include "evoterra/ga/mixed.hpp"
#include "evoterra/ga/real.hpp"

namespace evoterra::ga {

std::string recommended(const RealSpace& space, const Workload& workload);
std::string recommended(const IntegerSpace& space, const Workload& workload);
std::string recommended(const MixedSpace& space, const Workload& workload);

}  // namespace evoterra::ga
