#include "raster_arguments.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <optional>

#include "output.hpp"

namespace evoterra::cli {
namespace {

template <class Number>
std::optional<Number> whole_word_as(std::string_view word) {
  while (word.starts_with(' ') || word.starts_with('+')) word.remove_prefix(1);
  while (word.ends_with(' ')) word.remove_suffix(1);
  Number number{};
  const auto read = std::from_chars(word.data(), word.data() + word.size(), number);
  if (read.ec != std::errc() || read.ptr != word.data() + word.size()) return std::nullopt;
  return std::isfinite(static_cast<double>(number)) ? std::optional(number) : std::nullopt;
}

template <class Number>
std::optional<std::array<Number, 2>> one_or_two(std::string_view text,
                                                std::string_view separators) {
  const std::size_t split = text.find_first_of(separators);
  const auto first = whole_word_as<Number>(text.substr(0, split));
  const auto second = split == text.npos ? first : whole_word_as<Number>(text.substr(split + 1));
  if (!first || !second) return std::nullopt;
  return std::array{*first, *second};
}

}  // namespace

void RasterOutput::declare(CommandLine& line) {
  line.option("output,o", "RASTER", path, anything().required(),
              "The file to write, whose extension gives its format");
}

void RasterOutput::write(const terrain::Raster& raster) const {
  const std::optional<terrain::Levels> levels = terrain::write_raster(raster, path);
  const auto range = terrain::HeightRange::of(raster.heights);
  std::string line =
      fmt::format("{}: {} x {} cells, heights from {:.7g} to {:.7g}", path, raster.heights.rows(),
                  raster.heights.columns(), range.lowest, range.highest);
  if (levels) {
    line += raster.level_bits ? fmt::format(", rounded to the input's {}-bit levels", levels->bits)
                              : fmt::format(", spread over {} bits", levels->bits);
  }
  print(line + '\n');
  if (levels && levels->clipped > 0) {
    note(
        fmt::format("warning: {} cells lay outside {} to {} and were clipped; .npy would keep them",
                    levels->clipped, levels->range.lowest, levels->range.highest));
  }
}

std::array<std::size_t, 2> parse_size(const CommandLine& line, std::string_view text) {
  const auto size = one_or_two<std::size_t>(text, "xX");
  if (!size) {
    line.refuse(fmt::format("--size: expected N or ROWSxCOLUMNS, but found \"{}\"", text));
  }
  try {
    terrain::check_size((*size)[0], (*size)[1]);
  } catch (const InputError& error) {
    line.refuse(fmt::format("--size: {}", error.what()));
  }
  return *size;
}

std::array<double, 2> parse_pair(const CommandLine& line, std::string_view option,
                                 std::string_view text) {
  const auto pair = one_or_two<double>(text, ",");
  if (!pair) {
    line.refuse(fmt::format("{}: expected X,Y or one number, but found \"{}\"", option, text));
  }
  return *pair;
}

}  // namespace evoterra::cli
