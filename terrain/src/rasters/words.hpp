// Text files, however an editor saved them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "rasters/binary_file.hpp"

namespace evoterra::terrain {

std::string lower_case(std::string_view text);

/// The number that the whole of `word` spells, in the plain form of C.
std::optional<double> plain_number(std::string_view word);

/// Gives a file of ASCII, UTF-8 or UTF-16 as UTF-8, without its byte order mark.
class TextReader {
 public:
  explicit TextReader(const std::filesystem::path& path);

  /// Appends the next piece. Returns false at the end.
  bool append_to(std::string& text);

  /// No more characters than this are still to be appended.
  std::uint64_t left() const { return file_.left() / (low_byte_ ? 2 : 1); }

 private:
  BinaryReader file_;
  std::optional<std::size_t> low_byte_;  ///< Which byte of two, if the file is UTF-16.
};

/// Splits a file at white space and semicolons. What follows a '#' on its line is skipped.
class WordReader {
 public:
  explicit WordReader(const std::filesystem::path& path) : file_(path) {}

  /// Valid until the next call. Empty at the end.
  std::string_view next();

  /// Reads the next word if it is a finite number in the plain form, which is several times faster.
  bool next_plain(double& number);

  /// Of the last word, from 1.
  std::size_t line() const { return line_; }
  std::uint64_t left() const { return file_.left() + (text_.size() - place_); }

 private:
  /// Moves to the start of a word, and has all of it in memory. Returns false at the end.
  bool find_word();

  TextReader file_;
  std::string text_;
  std::size_t place_ = 0;
  std::size_t line_ = 1;
};

}  // namespace evoterra::terrain
