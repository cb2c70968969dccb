// Cells that are no ordinary heights: those without data, infinite ones, and classes.
#pragma once

#include <cmath>

#include "evoterra/terrain/detail/height_rows.hpp"
#include "evoterra/terrain/raster.hpp"

namespace evoterra::terrain {

/// Whether `value` is the no-data `marker`. One of the two has often been through float32, and its
/// largest number is printed with any count of digits.
inline bool is_marker(double value, double marker) {
  if (std::abs(marker) > 1e38) return value == marker || std::abs(value / marker - 1) < 1e-5;
  return value == marker ||
         (marker != 0 && std::abs(value) < 1e38 &&
          (value == static_cast<float>(marker) || static_cast<float>(value) == marker));
}

/// What marks no-data unless a file says otherwise.
inline constexpr double usual_marker = -9999;

bool has_gaps(const HeightMap& heights);

/// A finite number that no cell has: the raster's own marker if that will do.
double free_marker(const Raster& raster);

/// Throws InputError if a height is infinite, or NaN where the raster declares no no-data.
void check_storable(const Raster& raster);
void check_storable(const Raster& raster, HeightRows& heights);

/// Throws InputError unless each cell is a 32-bit integer or NaN.
void check_classes(const HeightMap& cells);

}  // namespace evoterra::terrain
