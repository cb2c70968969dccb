#include "rasters/levels.hpp"

#include <algorithm>
#include <cmath>

#include "evoterra/framework/error.hpp"

namespace evoterra::terrain {

Levels choose_levels(const Raster& raster) {
  if (const auto fault = describe_non_finite(raster.heights)) {
    throw InputError(*fault + "; this format cannot hold that, and .npy can");
  }
  if (!raster.level_bits) return {16, HeightRange::of(raster.heights)};
  const int bits = *raster.level_bits;
  if (bits != 8 && bits != 16) throw InputError("levels must have 8 or 16 bits");
  return {bits, {0, static_cast<double>(top_level(bits))}};
}

unsigned nearest_level(double height, Levels& levels) {
  const double top = top_level(levels.bits);
  const double level = std::floor(levels.range.to_share(height) * top + 0.5);
  if (level < 0 || level > top) ++levels.clipped;
  return static_cast<unsigned>(std::clamp(level, 0.0, top));
}

}  // namespace evoterra::terrain
