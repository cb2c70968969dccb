#include <fmt/core.h>

#include <map>
#include <set>

#include "mesh.hpp"
#include "support/catch.hpp"
#include "world/worlds.hpp"
#include "world_state.hpp"

using namespace evoterra;
using namespace evoterra::world;
using namespace worlds;

namespace {

constexpr std::size_t after_streets = 3;
constexpr std::size_t after_buildings = 7;
constexpr std::size_t after_cleanup = 8;

/// Small regions with coarse chunks, so that a few chunks hold whole cities and their highways.
const std::string small_regions =
    R"("region_size": 900, "city_effect_range": 330, "curves_per_chunk_size": 4)";

double hills(double x, double y) { return 3 * std::sin(x / 70) + 2 * std::cos(y / 45); }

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

TEST_CASE("no building overlaps a road or another building") {
  const std::string keys = GENERATE(
      R"("seed": 1)", R"("seed": 2, "road_max_width": 30, "architecture_max_width": 60)",
      R"("seed": 3, "road_min_distance": 0, "architecture_min_width": 2, "road_min_width": 1)",
      R"("agents": ["prepare", "cities", {"type": "streets", "omitted": 0.3}, "intersections",
                    "blocks", "buildings", "highways", "models"])");
  const World world = shaped(hills, small_regions + ", " + keys);
  // Every 225th chunk starts at the centre of every 64th region.
  int middle = GENERATE(0, -899'775);
  while (middle < 0 && !plan_of(world.state(), {middle / 225 * 64, 0}, 2)->city) middle += 225;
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
  CHECK_FALSE(plan_of(shaped(ramp).state(), {0, 0}, 2)->city);
  const World bold =
      shaped(ramp, R"("agents": [{"type": "prepare", "max_slope_percent": 25}, "cities"])");
  CHECK(plan_of(bold.state(), {0, 0}, 2)->city);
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
