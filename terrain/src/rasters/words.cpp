#include "rasters/words.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace evoterra::terrain {
namespace {

/// A word is cut after this many bytes: enough for a row with commas and no spaces.
constexpr std::size_t longest_word = 1U << 19U;

/// Control characters, such as the Ctrl-Z that ends a DOS file, and both bytes of a no-break space.
bool parts_words(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return byte <= ' ' || byte == ';' || byte == 0xC2 || byte == 0xA0;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::optional<double> plain_number(std::string_view word) {
  double number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc{} || end != word.data() + word.size()) return std::nullopt;
  return number;
}

bool WordReader::find_word() {
  for (bool in_comment = false;; ++place_) {
    if (text_.size() - place_ < longest_word && has_more_) {
      text_.erase(0, place_);
      place_ = 0;
      while (has_more_ && text_.size() < 4 * longest_word) has_more_ = file_.read(text_);
    }
    if (place_ == text_.size()) return false;
    const char letter = text_[place_];
    if (letter == '\n') {
      ++line_;
      in_comment = false;
    }
    if (letter == '#') in_comment = true;
    if (!in_comment && !parts_words(letter)) return true;
  }
}

std::string_view WordReader::next() {
  if (!find_word()) return {};
  const std::size_t first = place_;
  const std::size_t limit = std::min(text_.size(), first + longest_word);
  while (place_ < limit && !parts_words(text_[place_])) ++place_;
  return std::string_view(text_).substr(first, place_ - first);
}

bool WordReader::next_plain(double& number) {
  if (!find_word()) return false;
  const auto [end, error] = std::from_chars(&text_[place_], &text_[text_.size()], number);
  if (error != std::errc{} || !parts_words(*end) || !std::isfinite(number)) return false;
  place_ = end - text_.data();
  return true;
}

}  // namespace evoterra::terrain
