// Files that only maps of classes have. For the others, see raster.hpp.
#pragma once

#include <filesystem>
#include <string_view>

#include "evoterra/terrain/classes.hpp"

namespace evoterra::terrain {

/// The letters of Moving AI's maps: ground, out of bounds, trees, swamp, water, and second letters
/// for ground and for out of bounds.
inline constexpr std::string_view moving_ai_symbols = ".@TSWGO";

// Each takes classes from 0 up, and writes the whole file or leaves what was there.

/// A colour of its own for each class. With up to 256 classes, a pixel's index is its class.
void write_class_picture(GridSpan<std::int32_t> classes, const std::filesystem::path& path);

/// The .map of Moving AI's pathfinding benchmarks. Class i is symbols[i], or "@" past their end.
void write_moving_ai_map(GridSpan<std::int32_t> classes, const std::filesystem::path& path,
                         std::string_view symbols = moving_ai_symbols);

/// Throws InputError unless `path` can be written. Call it before the work.
void check_class_output(const std::filesystem::path& path);

}  // namespace evoterra::terrain
