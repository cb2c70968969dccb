// Height maps in files. A file's format follows its extension; docs/rasters.md lists them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

#include "evoterra/terrain/grid.hpp"
#include "evoterra/terrain/height_range.hpp"

namespace evoterra::terrain {

/// Heights, and all else that their file says about them. To keep that when you change a terrain,
/// change `heights` and write the same raster.
struct Raster {
  /// In the file's own unit. NaN stands for a cell with no data.
  HeightMap heights;

  /// Set, to 8 or 16, if the heights are the bare levels of an image that names no unit. An image
  /// is then written in those levels, and not stretched.
  std::optional<int> level_bits;
};

/// How a format of whole numbers stored the heights.
struct Levels {
  int bits = 16;
  HeightRange range;        ///< The heights of the lowest and the highest level.
  std::size_t clipped = 0;  ///< The cells that lay outside that range.
};

/// Throws InputError, with the file's name, if the file is missing, damaged or past `max_cells`.
Raster read_raster(const std::filesystem::path& path);

/// Writes the whole file or, on failure, leaves what was there. Returns nothing if the format holds
/// the exact heights.
std::optional<Levels> write_raster(const Raster& raster, const std::filesystem::path& path);

/// Throws InputError unless `path` has a known extension and can be written. Call it before the
/// work.
void check_raster_output(const std::filesystem::path& path);

/// Says how many heights are not finite and where the first lies, or nothing if all are finite.
std::optional<std::string> describe_non_finite(GridSpan<double> heights);

}  // namespace evoterra::terrain
