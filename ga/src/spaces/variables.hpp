// Reads the variables of a mixed genome.
#pragma once

#include <string>
#include <vector>

#include "evoterra/ga/mixed.hpp"
#include "evoterra/io/detail/json.hpp"

namespace evoterra::ga {

using evoterra::detail::Json;

/// Throws InputError, which starts with the variable.
std::vector<Variable> read_variables(const Json& object);

/// The value as a message shows it.
std::string shortened(const Json& value);

}  // namespace evoterra::ga
