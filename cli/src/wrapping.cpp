#include "wrapping.hpp"

#include <algorithm>

namespace evoterra::cli {

void append_wrapped(std::string& text, const std::vector<std::string>& words, std::size_t indent) {
  constexpr std::size_t width = 100;
  for (const std::string& word : words) {
    const std::size_t column = text.size() - (text.rfind('\n') + 1);
    text += column + 1 + word.size() > width ? '\n' + std::string(indent, ' ') : " ";
    text += word;
  }
  text += '\n';
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(' ', start), text.size());
    words.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return words;
}

}  // namespace evoterra::cli
