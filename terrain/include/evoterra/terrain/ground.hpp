// The size of a raster's cells on the ground.
#pragma once

#include <cstddef>

#include "evoterra/terrain/raster.hpp"

namespace evoterra::terrain {

/// The raster's projection says that its cells are measured in degrees.
bool is_in_degrees(const Raster& raster);

/// No projection gives the raster's unit, but its place and its numbers suggest degrees.
bool looks_like_degrees(const Raster& raster);

/// The metres that a cell of `degrees` spans at `latitude`, on the WGS 84 ellipsoid.
Spacing metres_at(Spacing degrees, double latitude);

/// The size of the cells of `row`: in metres if the raster is in degrees, and 1 if it has no size.
class GroundSpacing {
 public:
  explicit GroundSpacing(const Raster& raster);

  Spacing operator()(std::size_t row) const;

 private:
  Placement placement_;
  bool in_degrees_;
};

}  // namespace evoterra::terrain
