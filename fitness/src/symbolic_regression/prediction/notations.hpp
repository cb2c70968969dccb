// How each format writes functions, numbers and columns.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "evoterra/fitness/detail/fitted_model.hpp"

namespace evoterra::fitness {

/// Its pattern has #1, #2 and so on for the arguments. With `guarded`, it has the function's case
/// for zero, if there is one. SymPy and Python have none for a plug-in's function.
std::optional<gp::Notation> notation_in(FormulaFormat format, const gp::Function& function,
                                        bool is_built_in, bool guarded);

/// The Python that a guarded call of `function` needs before it; empty for most.
std::string_view python_definition(std::string_view function);

struct Expression {
  std::string text;
  gp::Precedence precedence = gp::Precedence::atom;
};

Expression written_number(double value, const FormulaStyle& style);

/// Of the input at `place`. In Python it is a variable, and none is called step_N.
std::string written_input(const StoredColumn& input, std::size_t place, FormulaFormat format);

}  // namespace evoterra::fitness
