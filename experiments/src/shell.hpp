// Writes any text into a shell script so that it stays text.
#pragma once

#include <string>
#include <string_view>

namespace evoterra::detail {

std::string shell_word(std::string_view text);

/// The redirection that makes `lines`, which end in a newline, a command's input.
std::string here_document(const std::string& lines);

}  // namespace evoterra::detail
