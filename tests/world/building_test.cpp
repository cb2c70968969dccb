// Buildings, as the meshes of chunks have them.
#include <map>

#include "support/catch.hpp"
#include "world/worlds.hpp"
#include "world_state.hpp"

using namespace evoterra;
using namespace evoterra::world;
using namespace worlds;

namespace {

using Outline = std::array<Spot, 4>;

/// The corners at the foot of each building, from its mesh: the first of each of its four walls.
std::vector<Outline> footprints(const Chunk& chunk) {
  std::vector<Outline> all;
  for (const Container& block : part(chunk, "buildings").children) {
    const auto at = [&](std::size_t vertex) { return spot(chunk, block.mesh, vertex); };
    const std::size_t count = block.mesh.positions.size() / 3;
    for (std::size_t first = 0; first + 16 <= count; ++first) {
      const bool closes = at(first + 1) == at(first + 4) && at(first + 5) == at(first + 8) &&
                          at(first + 9) == at(first + 12) && at(first + 13) == at(first);
      if (!closes || at(first + 2)[2] <= at(first)[2]) continue;
      const Outline outline{at(first), at(first + 4), at(first + 8), at(first + 12)};
      // A tower's crown stands on the roof that came just before it.
      if (first > 0 && at(first - 1)[2] == at(first)[2]) continue;
      all.push_back(outline);
    }
  }
  return all;
}

/// The pairs whose outlines overlap. Only those that share a square of 32 metres are compared.
template <class First, class Second>
std::size_t overlaps(const std::vector<First>& firsts, const std::vector<Second>& seconds) {
  const auto squares = [](const auto& outline, const auto& visit) {
    Box box;
    for (const Spot& at : outline) box.add({at[0] / 32, at[1] / 32});
    for (auto y = std::lround(box.low.y); y <= std::lround(box.high.y); ++y) {
      for (auto x = std::lround(box.low.x); x <= std::lround(box.high.x); ++x) visit(x, y);
    }
  };
  std::map<std::pair<long, long>, std::vector<const First*>> near;
  for (const First& one : firsts)
    squares(one, [&](long x, long y) { near[{x, y}].push_back(&one); });
  std::size_t count = 0;
  for (const Second& other : seconds) {
    squares(other, [&](long x, long y) {
      for (const First* one : near[{x, y}]) {
        if (static_cast<const void*>(one) != &other && overlap(*one, other)) ++count;
      }
    });
  }
  return count;
}

}  // namespace

TEST_CASE("no building overlaps a road or another building") {
  const std::string keys = GENERATE(
      R"("seed": 1)", R"("seed": 2, "road_max_width": 30, "architecture_max_width": 60)",
      R"("seed": 3, "road_min_distance": 0, "architecture_min_width": 2, "road_min_width": 1)",
      R"("agents": ["prepare", "cities", {"type": "streets", "omitted": 0.3}, "intersections",
                    "blocks", "buildings", "highways", "models"])");
  const World world = shaped(hills, small_regions + ", " + keys);
  // Every 225th chunk starts at the centre of every 64th region.
  int middle = GENERATE(0, -899'775);
  while (middle < 0 && !plan_of(world.state(), {middle / 225 * 64, 0}, after_cities)->city)
    middle += 225;
  std::vector<Outline> buildings;
  std::vector<Triangle> roads;
  for (int i = 0; i < 16; ++i) {
    const auto chunk = world.chunk(middle + i % 4 - 2, i / 4 - 2, 3);
    for (const Outline& outline : footprints(*chunk)) buildings.push_back(outline);
    for (const Triangle& one : triangles(*chunk, part(*chunk, "roads").mesh)) {
      if (area(one[0], one[1], one[2]) > 1e-4) roads.push_back(one);
    }
  }
  CAPTURE(keys, middle);
  CHECK(buildings.size() >= 10);
  CHECK(overlaps(buildings, std::vector(buildings)) >= buildings.size());  // Each with its copy.
  CHECK(overlaps(buildings, buildings) == 0);
  CHECK(overlaps(buildings, roads) == 0);
}

TEST_CASE("no building floats and no road sinks, at any levels, also after edits") {
  const World world =
      shaped(hills, R"("curves_per_chunk_size": 8, "bezier_curve_divisions": 4)")
          .edited(std::array{Edit{0, 64, -40}, Edit{96, 0, 35}, Edit{128, 128, -50}});
  const int level = GENERATE(0, 2, 4);
  const auto chunk = world.chunk(0, 0, level);
  const std::vector<Triangle> own = triangles(*chunk, part(*chunk, "terrain").mesh);

  double clearance = -1e9;
  std::size_t overhangs = 0;
  for (const Outline& outline : footprints(*chunk)) {
    for (std::size_t i = 0; i < 8; ++i) {
      const Spot& a = outline[i / 2];
      const Spot& b = outline[(i + 1) / 2 % 4];
      const Spot foot{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, a[2]};
      const int x = static_cast<int>(std::floor(foot[0] / 256));
      const int y = static_cast<int>(std::floor(foot[1] / 256));
      if (x == 0 && y == 0) {
        clearance = std::max(clearance, foot[2] - height_on(own, foot).value_or(-1e9));
        continue;
      }
      ++overhangs;
      for (int other = 0; other < levels_of_detail; ++other) {
        const auto next = world.chunk(x, y, other);
        const auto ground = height_on(triangles(*next, part(*next, "terrain").mesh), foot);
        clearance = std::max(clearance, foot[2] - ground.value_or(-1e9));
      }
    }
  }
  CHECK(overhangs > 0);
  CHECK(clearance < 0);
  CHECK(clearance > -1);

  const std::vector<Triangle> roads = triangles(*chunk, part(*chunk, "roads").mesh);
  REQUIRE(roads.size() > 100);
  for (std::size_t i = 0; i < roads.size(); i += roads.size() / 100) {
    Spot middle{};
    for (std::size_t k = 0; k < 9; ++k) middle[k % 3] += roads[i][k / 3][k % 3] / 3;
    CHECK(middle[2] - height_on(own, middle).value_or(0) == Approx(14.0 / 128).margin(1e-3));
  }
}
