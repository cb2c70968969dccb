#include "shell.hpp"

#include <algorithm>

namespace evoterra::detail {

std::string shell_word(std::string_view text) {
  const auto is_plain = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("-_./=:@%+").find(c) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + '\'';
}

std::string here_document(const std::string& lines) {
  std::string end = "END";
  while (lines.find(end) != std::string::npos) end += '_';
  return "<<'" + end + "'\n" + lines + end + '\n';
}

}  // namespace evoterra::detail
