#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "evoterra/framework/score.hpp"

namespace evoterra::fitness {

/// Reads one line from a worker: a number, or an object with "fitness" or "objectives". Throws
/// InputError with the reason if it is neither. Keys that the score has no place for are added to
/// `unused_keys`, and so are "constraints" and "equalities" unless they are obeyed.
Score parse_answer(std::string_view line, std::vector<std::string>* unused_keys = nullptr,
                   bool obeys_constraints = true);

/// The start of `text`, as valid UTF-8 without control characters, for a message.
std::string printable(std::string_view text, std::size_t longest);

}  // namespace evoterra::fitness
