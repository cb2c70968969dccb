#pragma once

#include <string>
#include <string_view>

#include "evoterra/gp/primitives.hpp"
#include "evoterra/gp/program.hpp"

namespace evoterra::gp {

/// Reads a program such as "multiply(0.5,cos(x))". Throws InputError, with the place and the cause,
/// if the text is no program or one beyond `largest_limits`.
Program parse(std::string_view text, const Primitives& primitives);

/// The text that `parse` turns into the same program, bit for bit.
std::string to_text(const Program& program, const Primitives& primitives);

/// A formula for reading, such as "0.5 * cos(x)". It leaves out the functions' cases for zero.
std::string to_infix(const Program& program, const Primitives& primitives);

}  // namespace evoterra::gp
