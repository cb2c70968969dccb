// What the subcommands that make rasters have in common.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "command_line.hpp"
#include "evoterra/terrain/raster.hpp"

namespace evoterra::cli {

/// -o RASTER
struct RasterOutput {
  std::string path;

  void declare(CommandLine& line);

  /// Throws InputError if the file could not be written. Call it before the work.
  void check() const { terrain::check_raster_output(path); }

  /// Writes the file, and says what it holds.
  void write(const terrain::Raster& raster) const;
};

inline constexpr std::string_view size_help = "Cells on each side, or ROWSxCOLUMNS";

/// The rows and columns in the value of --size.
std::array<std::size_t, 2> parse_size(const CommandLine& line, std::string_view text);

/// The value of an option that takes "X,Y", or one number for both.
std::array<double, 2> parse_pair(const CommandLine& line, std::string_view option,
                                 std::string_view text);

}  // namespace evoterra::cli
