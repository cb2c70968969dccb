#include "parameters.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "evoterra/framework/settings.hpp"

namespace evoterra::world {
namespace {

/// One end of a range, and the setting that it comes from, if any.
struct Bound {
  double value;
  std::string_view key = {};

  std::string in_words() const {
    return key.empty() ? fmt::format("{}", value) : fmt::format("{} ({})", key, value);
  }
};

}  // namespace

void Parameters::declare(Settings& settings) {
  settings.add("seed", seed, "Picks the noise, the cities and the buildings");
  settings.add("chunk_size", chunk_size, between(2, 1024), "The side of a chunk");
  settings.add("curves_per_chunk_size", curves_per_chunk_size, between(2, 20),
               "The Bezier patches along a chunk's side");
  settings.add("bezier_curve_divisions", bezier_curve_divisions, between(2, 17),
               "The vertices along a patch's side at full detail");
  settings.add("max_height", max_height, between(200, 5000),
               "The greatest height, and depth, of the height source");
  settings.add("z_offset", z_offset, between(0, 1000), "Is added to every height");
  settings.add("noise_step_divisor", noise_step_divisor, between(500, 5000),
               "The step of the noise's coarsest lattice");

  // The ranges of the rest hang on other settings. Defaults give way to those above them.
  const double shrink = std::min(1.0, chunk_size / 64.0);
  const Bound zero{0};
  const Bound vast{65536};
  const Bound chunk{static_cast<double>(chunk_size), "chunk_size"};
  const auto add = [&](std::string_view key, double& value, Bound low, Bound high,
                       std::string_view help) {
    value = std::clamp(value * shrink, low.value, high.value);
    settings.add(key, value, at_least(0), help);
    settings.check(value >= low.value && value <= high.value, key,
                   fmt::format("expected a number from {} to {}, but found {}", low.in_words(),
                               high.in_words(), value));
    return Bound{value, key};
  };
  const Bound region = add("region_size", region_size, chunk, vast,
                           "The side of a region, which has at most one city");
  add("city_effect_range", city_effect_range, chunk, region, "The greatest radius of a city");
  add("max_nearby_city_distance", max_nearby_city_distance, chunk, vast,
      "Cities that are further apart get no road");
  add("road_min_distance", road_min_distance, zero, chunk,
      "The least distance between the centre lines of parallel streets");
  const Bound street = add("road_min_width", road_min_width, zero, chunk, "The width of a street");
  add("road_max_width", road_max_width, street, chunk,
      "The width of an avenue, and of a road between cities");
  const Bound house = add("architecture_min_width", architecture_min_width, zero, chunk,
                          "The shortest side of a building");
  add("architecture_max_width", architecture_max_width, house, chunk,
      "The longest side of a building");
  // An area shrinks twice, and the default must leave room for buildings of the given widths.
  architecture_min_area = std::min(architecture_min_area * shrink,
                                   architecture_max_width * architecture_max_width / 2 / shrink);
  add("architecture_min_area", architecture_min_area, zero, chunk,
      "The least ground area of a building");
}

}  // namespace evoterra::world
