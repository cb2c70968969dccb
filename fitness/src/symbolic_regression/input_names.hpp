// What a table's columns are called in programs.
#pragma once

#include <string>
#include <vector>

#include "evoterra/gp/primitives.hpp"

namespace evoterra::fitness {

/// The name that a column gets if no function and no other column has it.
std::string name_in_programs(const std::string& column);

/// One for each column, under a name that can stand in a program beside `functions`.
std::vector<gp::Input> inputs_for(const std::vector<std::string>& columns,
                                  const std::vector<gp::Function>& functions);

/// The name that a program's text has.
inline const std::string& printed_name(const gp::Input& input) {
  return input.text.empty() ? input.name : input.text;
}

}  // namespace evoterra::fitness
