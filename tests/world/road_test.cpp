#include <set>

#include "support/catch.hpp"
#include "world/worlds.hpp"
#include "world_state.hpp"

using namespace evoterra;
using namespace evoterra::world;
using namespace worlds;

namespace {

/// The stretches of the line x = `border` (or y, if `axis` is 1) that a chunk's roads reach.
std::vector<Stretch> paved_border(const Chunk& chunk, std::size_t axis, double border) {
  std::vector<std::pair<double, double>> pieces;
  for (const Triangle& triangle : triangles(chunk, part(chunk, "roads").mesh)) {
    for (std::size_t i = 0; i < 3; ++i) {
      const Spot& a = triangle[i];
      const Spot& b = triangle[(i + 1) % 3];
      if (a[axis] != border || b[axis] != border || std::abs(a[1 - axis] - b[1 - axis]) < 1e-3)
        continue;
      pieces.emplace_back(std::minmax(a[1 - axis], b[1 - axis]));
    }
  }
  std::sort(pieces.begin(), pieces.end());
  std::vector<Stretch> stretches;
  for (const auto& [from, to] : pieces) {
    if (stretches.empty() || from > stretches.back().to + 0.01) stretches.push_back({from, to});
    stretches.back().to = std::max(stretches.back().to, to);
  }
  return stretches;
}

std::vector<Road> highways_of(const World& world, Region region) {
  std::vector<Road> roads = plan_of(world.state(), region, after_cleanup)->roads;
  std::erase_if(roads, [](const Road& road) { return road.is_street; });
  return roads;
}

}  // namespace

TEST_CASE("roads meet across the borders of chunks and regions, whatever the levels") {
  const int start = GENERATE(-3, 700'000);
  const World world = shaped(hills, small_regions);
  std::size_t meetings = 0;
  for (int i = 0; i < 2 * 36; ++i) {
    const std::size_t axis = i % 2;
    const int x = start + i / 2 % 6;
    const int y = -start + i / 12 - 6;
    const auto level = [](int column, int row) { return 1 + (std::abs(column + 2 * row)) % 4; };
    const auto here = world.chunk(x, y, level(x, y));
    const auto last =
        axis == 0 ? world.chunk(x - 1, y, level(x - 1, y)) : world.chunk(x, y - 1, level(x, y - 1));
    const std::vector<Stretch> ours = paved_border(*here, axis, here->origin[axis]);
    const std::vector<Stretch> theirs = paved_border(*last, axis, here->origin[axis]);
    REQUIRE(ours.size() == theirs.size());
    for (std::size_t k = 0; k < ours.size(); ++k, ++meetings) {
      CHECK(std::abs(ours[k].from - theirs[k].from) + std::abs(ours[k].to - theirs[k].to) < 1e-3);
    }
  }
  CHECK(meetings > 30);
}

TEST_CASE("a highway goes on from a street in each city, and every region it enters has it") {
  const World world = shaped(hills, small_regions + R"(, "agents": ["prepare",
      {"type": "cities", "probability": 0.4}, "streets", "highways", "intersections", "blocks",
      "buildings", "cleanup"])");
  const Parameters& parameters = world.state().parameters;
  std::set<std::pair<int, int>> hops;
  for (int i = 0; i < 144; ++i) {
    for (const Road& road : highways_of(world, {i % 12 - 6, i / 12 - 6})) {
      const std::vector<Point> backwards(road.points.rbegin(), road.points.rend());
      for (const auto* points : {&road.points, &backwards}) {
        const Point gate = points->front();
        const auto goes_on = [&](Point end, Point other_end) {
          return end == gate && dot(unit(end - other_end), unit((*points)[2] - gate)) > 0.999;
        };
        const auto city = plan_of(world.state(), Region::at(gate, parameters), after_streets);
        CHECK(std::any_of(city->roads.begin(), city->roads.end(), [&](const Road& street) {
          return goes_on(street.points.front(), street.points.back()) ||
                 goes_on(street.points.back(), street.points.front());
        }));
      }
      for (std::size_t k = 0; k < road.points.size(); k += 8) {
        const auto there = highways_of(world, Region::at(road.points[k], parameters));
        CHECK(std::any_of(there.begin(), there.end(),
                          [&](const Road& other) { return other.points == road.points; }));
      }
      const Region from = Region::at(road.points.front(), parameters);
      const Region to = Region::at(road.points.back(), parameters);
      hops.emplace(to.x - from.x, to.y - from.y);
    }
  }
  for (const auto& hop : {std::pair{1, 0}, {0, 1}, {2, 0}, {1, 1}, {1, -1}})
    CHECK(hops.contains(hop));
}

TEST_CASE("cities that are further apart than the limit get no highway") {
  const World world = shaped(hills, small_regions + R"(, "max_nearby_city_distance": 300)");
  CHECK(highways_of(world, {0, 0}).empty());
  CHECK_FALSE(highways_of(shaped(hills, small_regions), {0, 0}).empty());
}

TEST_CASE("clean-up leaves no two streets paving the same ground, and no junction bare") {
  const World world = shaped(hills, small_regions + R"(, "max_nearby_city_distance": 256)");
  std::vector<Triangle> roads;
  for (int i = 0; i < 16; ++i) {
    const auto chunk = world.chunk(i % 4 - 2, i / 4 - 2, 4);
    for (const Triangle& one : triangles(*chunk, part(*chunk, "roads").mesh)) {
      if (area(one[0], one[1], one[2]) > 0.01) roads.push_back(one);
    }
  }
  const auto layers = [&](Point point) {
    const Spot at{point.x + 0.3, point.y + 0.17, 0};
    return std::count_if(roads.begin(), roads.end(), [&](const Triangle& t) {
      return area(at, t[1], t[2]) > 0 && area(t[0], at, t[2]) > 0 && area(t[0], t[1], at) > 0;
    });
  };
  const auto plan = plan_of(world.state(), {0, 0}, after_buildings);
  REQUIRE(plan->roads.size() > 8);
  for (const Road& street : plan->roads) {
    for (const Crossing& crossing : street.crossings) CHECK(layers(crossing.at) == 1);
  }
}
