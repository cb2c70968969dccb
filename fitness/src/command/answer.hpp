#pragma once

#include <string>
#include <string_view>

#include "evoterra/framework/score.hpp"

namespace evoterra::fitness {

/// Reads one line from a worker: a number, or an object with "fitness" or "objectives". Throws
/// InputError with the reason if it is neither.
Score parse_answer(std::string_view line);

/// The start of `text`, as valid UTF-8 without control characters, for a message.
std::string printable(std::string_view text, std::size_t longest);

}  // namespace evoterra::fitness
