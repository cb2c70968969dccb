#pragma once

#include <string_view>

#include "evoterra/terrain/raster.hpp"

namespace evoterra::terrain {

/// A file format. Its errors leave out the file's name, which the caller adds. It writes to a
/// temporary path, whose extension means nothing.
struct RasterFormat {
  std::string_view extension;
  Raster (*read)(const std::filesystem::path& path);
  std::optional<Levels> (*write)(const Raster& raster, const std::filesystem::path& path);
};

}  // namespace evoterra::terrain
