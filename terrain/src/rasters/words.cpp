#include "rasters/words.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <vector>

namespace evoterra::terrain {
namespace {

/// A word is cut after this many bytes: enough for a row with commas and no spaces.
constexpr std::size_t longest_word = 1U << 19U;

/// Control characters, such as the Ctrl-Z that ends a DOS file, and both bytes of a no-break space.
bool parts_words(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return byte <= ' ' || byte == ';' || byte == 0xC2 || byte == 0xA0;
}

void append_utf8(std::string& text, unsigned unit) {
  const auto put = [&](unsigned byte) { text += static_cast<char>(byte); };
  if (unit < 0x80) return put(unit);
  if (unit >= 0x800) put(0xE0 | unit >> 12U);
  put(unit >= 0x800 ? 0x80 | (unit >> 6U & 63U) : 0xC0 | unit >> 6U);
  put(0x80 | (unit & 63U));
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

TextReader::TextReader(const std::filesystem::path& path) : file_(path) {
  std::array<char, 3> first{' ', ' ', ' '};
  file_.read(first.data(), std::min<std::uint64_t>(first.size(), file_.left()));
  file_.rewind();
  const std::string_view start(first.data(), first.size());
  if (start == "\xEF\xBB\xBF") file_.skip(3);
  if (start.starts_with("\xFF\xFE") || start[1] == 0) low_byte_ = 0;
  if (start.starts_with("\xFE\xFF") || start[0] == 0) low_byte_ = 1;
  if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) file_.skip(2);
}

bool TextReader::append_to(std::string& text) {
  const std::size_t count = std::min<std::uint64_t>(file_.left(), 4 * longest_word);
  if (!low_byte_) {
    text.resize(text.size() + count);
    file_.read(text.data() + text.size() - count, count);
    return count > 0;
  }
  std::vector<unsigned char> bytes(count);
  file_.read(bytes.data(), count);
  for (std::size_t at = 0; at + 1 < count; at += 2) {
    append_utf8(text, bytes[at + *low_byte_] + 256U * bytes[at + 1 - *low_byte_]);
  }
  return count > 0;
}

bool WordReader::find_word() {
  for (bool in_comment = false;; ++place_) {
    if (text_.size() - place_ < longest_word && file_.left() > 0) {
      text_.erase(0, place_);
      place_ = 0;
      file_.append_to(text_);
    }
    if (place_ == text_.size()) return false;
    const char letter = text_[place_];
    if (letter == '\n' || (letter == '\r' && text_[place_ + 1] != '\n')) {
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
