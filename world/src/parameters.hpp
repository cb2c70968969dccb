#pragma once

#include <cstdint>

namespace evoterra {
class Settings;
}

namespace evoterra::world {

/// The inputs of section 1 of Levus et al., with their seed and their divisions of a curve.
struct Parameters {
  std::uint64_t seed = 1;
  int chunk_size = 256;
  double region_size = 2048;
  int curves_per_chunk_size = 16;
  int bezier_curve_divisions = 5;
  double max_height = 1000;
  double z_offset = 0;
  double noise_step_divisor = 2500;
  double city_effect_range = 640;
  double road_min_distance = 60;
  double road_min_width = 7;
  double road_max_width = 14;
  double max_nearby_city_distance = 4096;
  double architecture_min_width = 8;
  double architecture_max_width = 28;
  double architecture_min_area = 80;

  void declare(Settings& settings);

  /// The steps between vertices along a chunk's side, at full detail.
  int steps() const { return curves_per_chunk_size * (bezier_curve_divisions - 1); }

  /// A knot is a corner of a patch: a control point that the surface passes through.
  double knot_position(int knot) const {
    return static_cast<double>(knot) * chunk_size / curves_per_chunk_size;
  }
};

}  // namespace evoterra::world
