#include <fmt/core.h>

#include <map>

#include "evoterra/framework/random.hpp"
#include "noise_sources.hpp"
#include "support/catch.hpp"
#include "world/worlds.hpp"

using namespace evoterra;
using namespace evoterra::world;
using namespace worlds;

namespace {

/// Small chunks of rough ground, with edits on and beside the corner that (x, y) starts at.
World rough_world(const std::string& source, int x, int y) {
  const World world(fmt::format(
      R"({{"height": {{"type": "{}", "plains": false}}, "noise_step_divisor": 500, "agents": [],
          "curves_per_chunk_size": 5, "bezier_curve_divisions": 6, "chunk_size": 100}})",
      source));
  return world.edited(
      std::array{Edit{100.0 * x, 100.0 * y, 30}, Edit{100.0 * x - 20, 100.0 * y + 40, -17}});
}

bool within_box(const Container& inner, const Container& outer) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (inner.lowest[axis] < outer.lowest[axis]) return false;
    if (inner.highest[axis] > outer.highest[axis]) return false;
  }
  return true;
}

std::size_t check_boxes(const Container& container) {
  std::size_t strays = 0;
  for (std::size_t i = 0; i < container.mesh.positions.size(); ++i) {
    const float value = container.mesh.positions[i];
    if (value < container.lowest[i % 3] || value > container.highest[i % 3]) ++strays;
  }
  CHECK(strays == 0);
  std::size_t count = 1;
  for (const Container& child : container.children) {
    CHECK(within_box(child, container));
    count += check_boxes(child);
  }
  return count;
}

}  // namespace

TEST_CASE("the patches reproduce a quadratic surface, with its normals") {
  const auto height = [](double x, double y) { return x * x / 900 + x * y / 700 - 0.3 * y; };
  const auto chunk = shaped(height, R"("z_offset": 50, "agents": [])").chunk(-1, -1);
  const Mesh& mesh = part(*chunk, "terrain").mesh;
  double worst_height = 0;
  double worst_slope = 0;
  for (std::size_t i = 0; i < mesh.positions.size() / 3; ++i) {
    const auto [x, y, z] = spot(*chunk, mesh, i);
    const float* normal = &mesh.normals[3 * i];
    worst_height = std::max(worst_height, std::abs(z - 50 - height(x, y)));
    worst_slope = std::max({worst_slope, std::abs(normal[0] / normal[1] + x / 450 + y / 700),
                            std::abs(normal[2] / normal[1] + x / 700 - 0.3)});
  }
  CHECK(worst_height < 2e-5);
  CHECK(worst_slope < 1e-6);
}

TEST_CASE("full detail has the vertices and triangles of the paper's equation 10") {
  const World world(R"({"curves_per_chunk_size": 3, "bezier_curve_divisions": 5, "agents": []})");
  const auto chunk = world.chunk(0, 0);
  CHECK(part(*chunk, "terrain").mesh.positions.size() == 3 * 13 * 13);
  CHECK(part(*chunk, "terrain").mesh.indices.size() == 3 * (2 * 3 * 3 * 4 * 4));
  CHECK(world.control_points(0, 0).rows() == 10);
}

TEST_CASE("the control points have one slope on both sides of every patch's and chunk's border") {
  const int x = GENERATE(0, -3, 999'999);
  const World world = rough_world("simplex", x, -x);
  const terrain::HeightMap here = world.control_points(x, -x);
  const terrain::HeightMap west = world.control_points(x - 1, -x);
  const terrain::HeightMap south = world.control_points(x, -x - 1);
  for (std::size_t line = 0; line <= 15; ++line) {
    CHECK(west(line, 15) == here(line, 0));
    CHECK(south(15, line) == here(0, line));
    for (std::size_t knot = 0; knot < 15; knot += 3) {
      const double left = knot == 0 ? west(line, 14) : here(line, knot - 1);
      const double below = knot == 0 ? south(14, line) : here(knot - 1, line);
      CHECK(std::abs(left + here(line, knot + 1) - 2 * here(line, knot)) < 1e-11);
      CHECK(std::abs(below + here(knot + 1, line) - 2 * here(knot, line)) < 1e-11);
    }
  }
}

TEST_CASE("chunks of any levels form one surface without cracks, with equal normals on borders") {
  const int x = GENERATE(0, -999'999);
  const int shift = GENERATE(0, 1, 2, 3, 4);
  const World world = rough_world(x == 0 ? "perlin" : "simplex", x, x);
  std::map<std::pair<Spot, Spot>, int> edges;
  std::map<Spot, std::array<float, 3>> normals;
  std::size_t faults = 0;
  double covered = 0;
  for (int i = 0; i < 4; ++i) {
    const auto chunk = world.chunk(x - i % 2, x - i / 2, (shift + i * (1 + i / 3)) % 5);
    const Mesh& mesh = part(*chunk, "terrain").mesh;
    for (const auto& [a, b, c] : triangles(*chunk, mesh)) {
      ++edges[{a, b}], ++edges[{b, c}], ++edges[{c, a}];
      covered += area(a, b, c);
      if (area(a, b, c) <= 0) ++faults;
    }
    for (std::size_t vertex = 0; vertex < mesh.normals.size() / 3; ++vertex) {
      const float* n = &mesh.normals[3 * vertex];
      const std::array normal{n[0], n[1], n[2]};
      if (normals.emplace(spot(*chunk, mesh, vertex), normal).first->second != normal) ++faults;
    }
  }
  // Every edge has a twin that runs the other way, except the 25 along each outer side of a chunk.
  std::size_t open = 0;
  for (const auto& [edge, count] : edges) {
    if (count != 1) ++faults;
    if (!edges.contains({edge.second, edge.first})) ++open;
  }
  CHECK(faults == 0);
  CHECK(open == 8 * 25);
  CHECK(covered == Approx(200 * 200));
}

TEST_CASE("each level of a city's chunk has fewer triangles, in boxes that hold what they say") {
  const World world;
  std::size_t before = SIZE_MAX;
  for (int level = 0; level < levels_of_detail; ++level) {
    const auto chunk = world.chunk(0, 0, level);
    CHECK(check_boxes(chunk->contents) > 5);
    const std::size_t count = part(*chunk, "terrain").mesh.indices.size();
    CHECK(count < before);
    before = count;
  }
}

TEST_CASE("an edit moves the nearest control point by its rise, and nothing two patches away") {
  const World level = shaped([](double, double) { return 7; });
  const World edited = level.edited(std::array{Edit{-3, 20, 4}, Edit{0, 16, 6}});
  const terrain::HeightMap heights = edited.heights({-1, 0, 0, 0});
  REQUIRE(heights.rows() == 65);
  REQUIRE(heights.columns() == 129);
  CHECK(heights(4, 64) == 17);
  CHECK(heights(4, 62) == Approx(7 + 10 * 9.0 / 16));  // Catmull-Rom's weight at one half.
  CHECK(heights(4, 66) == Approx(7 + 10 * 9.0 / 16));
  CHECK(heights(4, 72) == 7);
  CHECK(heights(12, 64) == 7);
  CHECK(level.heights({0, 0, 0, 0})(4, 0) == 7);
  CHECK(edited.edited(std::array{Edit{0, 16, -10}}).text() == level.text());
}

TEST_CASE("heights that are huge or no numbers are cut off, and leave every vertex finite") {
  const World world = shaped([](double x, double /*y*/) {
    return std::array{1e308, -double(INFINITY), double(NAN), 5.0}.at(int(std::abs(x) / 64) % 4);
  });
  const terrain::HeightMap heights = world.heights({0, 0, 0, 0});
  CHECK(std::array{heights(0, 8), heights(0, 24), heights(0, 40), heights(0, 56)} ==
        std::array{1000.0, -1000.0, 0.0, 5.0});
  const auto chunk = world.chunk(0, 0);
  const Mesh& mesh = part(*chunk, "terrain").mesh;
  const auto is_finite = [](float value) { return std::isfinite(value); };
  CHECK(std::all_of(mesh.positions.begin(), mesh.positions.end(), is_finite));
  CHECK(std::all_of(mesh.normals.begin(), mesh.normals.end(), is_finite));
}

TEST_CASE("simplex noise fills -1 to 1, and has no seam at zero or between its triangles") {
  Random random(3);
  double largest = 0;
  double steepest = 0;
  double sum = 0;
  for (int line = 0; line < 40; ++line) {
    const double y = random.uniform(-9, 9);
    for (int step = -1000; step < 1000; ++step) {
      const double value = simplex_noise(step * 0.002, y, line);
      largest = std::max(largest, std::abs(value));
      steepest = std::max(steepest, std::abs(simplex_noise((step + 1) * 0.002, y, line) - value));
      sum += value;
    }
  }
  CHECK(largest > 0.8);
  CHECK(largest <= 1);
  CHECK(steepest < 8 * 0.002);
  CHECK(std::abs(sum / 80'000) < 0.1);
}

TEST_CASE("coordinates, levels and edits past their limits are refused") {
  const World world;
  CHECK_THROWS_WITH(world.chunk(1'000'001, 0), says("from -1000000 to 1000000"));
  CHECK_THROWS_WITH(world.chunk(0, 0, 5), says("from 0 to 4"));
  CHECK_THROWS_WITH(world.heights({1, 0, 0, 0}), says("lowest x and y"));
  CHECK_THROWS_WITH(world.edited(std::array{Edit{NAN, 0, 1}}), says("edits[0]: x and y"));
  CHECK_THROWS_WITH(world.edited(std::array{Edit{0, 0, 6000}, Edit{0, 0, 6000}}),
                    says("edits[1]: a control point may move by at most 10000"));
  std::vector<Edit> many;
  for (int i = 0; i <= 50'000; ++i) many.push_back({16.0 * i, 0, 1});
  CHECK_THROWS_WITH(world.edited(many), says("at most 50000 control points"));
}
