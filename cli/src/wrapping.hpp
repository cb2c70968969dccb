#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace evoterra::cli {

std::vector<std::string> words_of(std::string_view text);

/// Ends the last line of `text` with `words`, each after a space or, past 100 columns, on a new
/// line that starts with `indent` spaces.
void append_wrapped(std::string& text, const std::vector<std::string>& words, std::size_t indent);

}  // namespace evoterra::cli
