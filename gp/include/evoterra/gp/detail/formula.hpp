#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "evoterra/gp/primitives.hpp"
#include "evoterra/gp/program.hpp"

namespace evoterra::gp::detail {

using ValuesOf = std::function<std::vector<double>(const Program&)>;

/// The positions of the nodes of myDivide, myLog and myPower whose case for zero applies to any of
/// the cells that `values_of` computes.
std::vector<std::size_t> guarded_nodes(const Program& program, const Primitives& primitives,
                                       const ValuesOf& values_of);

/// Like `to_infix`, but myDivide, myLog and myPower stay calls wherever their case for zero applies
/// to a cell. So the formula has the program's values on the cells that `values_of` computes.
std::string exact_formula(const Program& program, const Primitives& primitives,
                          const ValuesOf& values_of);

}  // namespace evoterra::gp::detail
