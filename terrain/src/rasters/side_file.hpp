// The small text file beside a raster that holds what its format cannot.
#pragma once

#include "rasters/format.hpp"

namespace evoterra::terrain {

/// Empty if there is no such file.
std::string read_side_file(const std::filesystem::path& path);

/// Makes `path` hold the target's side text. Without any, it removes the side file of the raster
/// that is being replaced.
void write_side_file(const std::filesystem::path& path, RasterTarget& target);

}  // namespace evoterra::terrain
