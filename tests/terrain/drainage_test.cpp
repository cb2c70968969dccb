#include "evoterra/terrain/drainage.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <random>

#include "evoterra/terrain/raster.hpp"
#include "support/catch.hpp"

namespace evoterra::terrain {
namespace {

bool lets_water_out(const HeightMap& land, std::size_t row, std::size_t column) {
  for (const std::size_t y : {row - 1, row, row + 1}) {
    for (const std::size_t x : {column - 1, column, column + 1}) {
      if (y >= land.rows() || x >= land.columns() || std::isnan(land(y, x))) return true;
    }
  }
  return false;
}

/// Covers the land with water, and lets it run off until no level falls.
double plain_flooded_share(const HeightMap& land) {
  HeightMap level(land.rows(), land.columns(), HUGE_VAL);
  for (HeightMap before; level != before;) {
    before = level;
    for (std::size_t cell = 0; cell < land.size(); ++cell) {
      const std::size_t row = cell / land.columns();
      const std::size_t column = cell % land.columns();
      double lowest = -HUGE_VAL;
      if (!lets_water_out(land, row, column)) {
        lowest = HUGE_VAL;
        for (int k = 0; k < 9; ++k) {
          lowest = std::min(lowest, level(row + k / 3 - 1, column + k % 3 - 1));
        }
      }
      level(row, column) = std::fmax(lowest, land(row, column));
    }
  }
  double flooded = 0;
  double cells = 0;
  for (std::size_t cell = 0; cell < land.size(); ++cell) {
    flooded += land.cells()[cell] < level.cells()[cell] ? 1 : 0;
    cells += std::isnan(land.cells()[cell]) ? 0 : 1;
  }
  return cells == 0 ? 0 : flooded / cells;
}

/// Of any shape, with few or many levels, and with or without gaps.
HeightMap pitted_land(unsigned seed) {
  std::mt19937 random(seed);
  const std::size_t rows = 1 + random() % 24;
  HeightMap land(rows, 1 + random() % 24);
  const unsigned levels = seed % 3 == 0 ? 1000 : 1 + seed % 7;
  for (double& height : land.cells()) {
    height = static_cast<double>(random() % levels);
    if (seed % 2 == 0 && random() % 40 == 0) height = NAN;
  }
  return land;
}

}  // namespace

TEST_CASE("drainage: the flooded share is that of water left to run off") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    const HeightMap land = pitted_land(seed);
    CAPTURE(seed);
    REQUIRE(flooded_share(land) == plain_flooded_share(land));
  }
  CHECK(flooded_share(HeightMap(3, 3, NAN)) == 0);
}

TEST_CASE("drainage: all water reaches an outlet, over hollows and level ground") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    const HeightMap land = pitted_land(seed);
    const HeightMap area = drainage_area(land, {2, 3});
    double rain = 0;
    double outflow = 0;
    CAPTURE(seed);
    for (std::size_t cell = 0; cell < land.size(); ++cell) {
      REQUIRE(std::isnan(area.cells()[cell]) == std::isnan(land.cells()[cell]));
      if (std::isnan(land.cells()[cell])) continue;
      rain += 6;
      if (lets_water_out(land, cell / land.columns(), cell % land.columns())) {
        outflow += area.cells()[cell];
      }
    }
    REQUIRE(outflow == rain);
  }
}

TEST_CASE("drainage: a hollow spills by its lowest pass") {
  HeightMap land(3, 6, 9);
  std::ranges::copy(std::array{5, 3, 1, 2, 3, 4}, land.row(1));
  const HeightMap area = drainage_area(land);
  CHECK(std::vector(area.row(1), area.row(2)) == std::vector<double>{1, 1, 2, 3, 4, 5});
  CHECK(flooded_share(land) == 4.0 / 18);
}

TEST_CASE("drainage: the steepest way depends on the shape of the cells") {
  HeightMap land(3, 3, 9);
  land(1, 1) = 5;
  land(1, 2) = 4;
  land(2, 1) = 3;
  CHECK(drainage_area(land, {1, 1})(2, 1) == 2);
  CHECK(drainage_area(land, {1, 3})(1, 2) == 6);
}

TEST_CASE("drainage: 0.94% of the Front Range is flooded") {
  const char* const path = "../shared/data/front_range.asc";
  if (!std::filesystem::exists(path)) {
    WARN("skipped: no " << path);
    return;
  }
  CHECK(flooded_share(read_raster(path).heights) == Approx(0.0094).margin(5e-5));
}

}  // namespace evoterra::terrain
