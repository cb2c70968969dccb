// Where a city lies, and how its plan follows the settings.
#include <fmt/core.h>

#include <set>

#include "mesh.hpp"
#include "support/catch.hpp"
#include "world/worlds.hpp"
#include "world_state.hpp"

using namespace evoterra;
using namespace evoterra::world;
using namespace worlds;

TEST_CASE("a city has as many blocks as Euler's formula gives its streets") {
  const World world = shaped(hills, fmt::format(R"("seed": {})", GENERATE(1, 2, 3)));
  const auto plan = plan_of(world.state(), {0, 0}, after_buildings);
  std::set<std::pair<double, double>> nodes;
  std::size_t links = 0;
  for (const Road& street : plan->roads) {
    if (!street.is_street) continue;
    for (const Point point : street.points) nodes.emplace(point.x, point.y);
    links += street.points.size() - 1;
  }
  CHECK(plan->blocks.size() > 100);
  CHECK(plan->blocks.size() == links - nodes.size() + 1);
  CHECK(std::any_of(plan->blocks.begin(), plan->blocks.end(),
                    [](const Block& block) { return block.outline.size() > 4; }));
}

TEST_CASE("a city keeps to the largest area of gentle ground, and steep land gets none") {
  // A plain east of x = 100, a slope of 40 percent, and a smaller plain west of x = -500.
  const World world =
      shaped([](double x, double /*y*/) { return 0.4 * (100 - std::clamp(x, -500.0, 100.0)); });
  const auto plan = plan_of(world.state(), {0, 0}, after_cleanup);
  REQUIRE(plan->buildings.size() > 100);
  double westmost = 1e9;
  for (const Building& one : plan->buildings) westmost = std::min(westmost, one.footprint.centre.x);
  CHECK(westmost > 100);

  const auto ramp = [](double x, double /*y*/) { return 0.2 * x; };
  CHECK_FALSE(plan_of(shaped(ramp).state(), {0, 0}, after_cities)->city);
  const World bold =
      shaped(ramp, R"("agents": [{"type": "prepare", "max_slope_percent": 25}, "cities"])");
  CHECK(plan_of(bold.state(), {0, 0}, after_cities)->city);
}

TEST_CASE("buildings and streets keep to the sizes in the world file") {
  const World world = shaped(hills, R"("architecture_min_width": 11, "architecture_max_width": 19,
                                       "architecture_min_area": 170, "road_min_distance": 90)");
  const auto plan = plan_of(world.state(), {0, 0}, after_buildings);
  REQUIRE(plan->buildings.size() > 100);
  CHECK(std::all_of(plan->buildings.begin(), plan->buildings.end(), [](const Building& one) {
    const Point size = one.footprint.half * 2;
    return std::min(size.x, size.y) >= 11 && std::max(size.x, size.y) <= 19 &&
           size.x * size.y >= 170;
  }));
  double shortest = 1e9;
  for (const Road& road : plan->roads) {
    for (std::size_t i = 1; road.is_street && i < road.points.size(); ++i) {
      shortest = std::min(shortest, length(road.points[i] - road.points[i - 1]));
    }
  }
  CHECK(shortest >= 90);
}

TEST_CASE("any settings at the ends of their ranges give finite chunks of bounded size") {
  Random random(8);
  for (int trial = 0; trial < 80; ++trial) {
    std::string keys = fmt::format(R"("seed": {})", trial);
    const auto pick = [&](const char* key, double low, double high) {
      const double between = std::min(high, low + (high - low) * 0.05 * random.uniform());
      const double value = std::array{low, between, between, high}.at(random.below(4));
      keys += fmt::format(R"(, "{}": {})", key, value);
      return value;
    };
    const double chunk = std::array{2, 3, 100, 1024}.at(random.below(4));
    const int curves = std::array{2, 7, 20}.at(random.below(3));
    keys += fmt::format(R"(, "chunk_size": {}, "curves_per_chunk_size": {})", chunk, curves);
    keys += fmt::format(R"(, "bezier_curve_divisions": {})", random.between(2, 4));
    pick("city_effect_range", chunk,
         pick("region_size", chunk, trial % 2 == 0 ? 65536 : 4 * chunk));
    pick("max_nearby_city_distance", chunk, 65536);
    pick("road_min_distance", 0, chunk);
    pick("road_max_width", pick("road_min_width", 0, chunk), chunk);
    pick("architecture_max_width", pick("architecture_min_width", 0, chunk), chunk);
    pick("architecture_min_area", 0, chunk);
    CAPTURE(keys);
    const World world = shaped([](double x, double) { return std::sin(x / 40); }, keys);
    const auto made = world.chunk(trial % 5 == 0 ? max_coordinate : 0, 0, trial % 3);
    for (const Container& one : made->contents.children) {
      const Mesh mesh = merged(one);
      const auto is_finite = [](float value) { return std::isfinite(value); };
      CHECK(std::all_of(mesh.positions.begin(), mesh.positions.end(), is_finite));
      CHECK(std::all_of(mesh.normals.begin(), mesh.normals.end(), is_finite));
      CHECK(mesh.indices.size() < 3'000'000);
    }
  }
}
