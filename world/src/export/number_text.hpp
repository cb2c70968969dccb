#pragma once

#include <array>
#include <charconv>
#include <string>
#include <string_view>

namespace evoterra::world {

/// Appends `before` and then the number: without a `format`, the shortest text that reads back.
template <class Number, class... Format>
void add_number(std::string& text, std::string_view before, Number number, Format... format) {
  std::array<char, 64> digits{};
  text += before;
  text.append(digits.data(), std::to_chars(digits.data(), &digits.back(), number, format...).ptr);
}

}  // namespace evoterra::world
