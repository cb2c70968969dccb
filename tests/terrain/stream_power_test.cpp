// The plain reference and the law of slope and area are in tests/python/test_stream_power.py.

#include "evoterra/terrain/stream_power.hpp"

#include <cmath>
#include <filesystem>
#include <random>

#include "evoterra/framework/settings.hpp"
#include "evoterra/io/error.hpp"
#include "evoterra/terrain/drainage.hpp"
#include "evoterra/terrain/fractal.hpp"
#include "evoterra/terrain/raster.hpp"
#include "support/catch.hpp"

namespace evoterra::terrain {

template void StreamPower::declare(Settings&);

namespace {

void check_drains_and_keeps_range(const HeightMap& land, Spacing spacing = {}) {
  HeightMap eroded = land;
  StreamPower{}(eroded, spacing);
  REQUIRE(flooded_share(eroded) == 0);
  REQUIRE(HeightRange::of(eroded) == HeightRange::of(land));
  std::size_t wrong = 0;
  for (std::size_t cell = 0; cell < land.size(); ++cell) {
    wrong += std::isfinite(eroded.cells()[cell]) == std::isfinite(land.cells()[cell]) ? 0 : 1;
  }
  REQUIRE(wrong == 0);
}

}  // namespace

TEST_CASE("stream power: land of any shape drains, and keeps its range and its gaps") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    std::mt19937 random(seed);
    const std::size_t rows = 1 + random() % 20;
    HeightMap land(rows, 1 + random() % 20);
    const double unit = std::array{1.0, 1e-300, 4e307}[seed % 3];
    for (double& height : land.cells()) {
      height = unit * (static_cast<double>(random() % 7) - 3);
      if (seed % 2 == 0 && random() % 20 == 0) height = NAN;
    }
    CAPTURE(seed);
    check_drains_and_keeps_range(land, {1, 1.0 + seed % 5});
  }
}

TEST_CASE("stream power: real land drains, and keeps its range and its gaps") {
  if (!std::filesystem::exists("../shared/data")) {
    WARN("skipped: no ../shared/data");
    return;
  }
  for (const auto& file : std::filesystem::directory_iterator("../shared/data")) {
    if (file.path().extension() != ".asc") continue;
    CAPTURE(file.path());
    check_drains_and_keeps_range(read_raster(file.path()).heights);
  }
}

TEST_CASE("stream power: the units of heights and cells change nothing") {
  HeightMap land = Fractal{.rows = 40, .columns = 50}(1);
  HeightMap scaled = land;
  for (double& height : scaled.cells()) height *= 1024;
  StreamPower{}(land, {2, 3});
  StreamPower{}(scaled, {20, 30});
  for (double& height : land.cells()) height *= 1024;
  CHECK(land == scaled);
}

TEST_CASE("stream power: bad input is refused, and the heights stay") {
  const HeightMap land = Fractal{.rows = 8, .columns = 8}(1);
  HeightMap heights = land;
  CHECK_THROWS_WITH(StreamPower{.wander = 2}(heights), "wander: must be from 0 to 1, but is 2");
  CHECK_THROWS_AS(StreamPower{.uplift = NAN}(heights), InputError);
  CHECK_THROWS_AS(StreamPower{}(heights, {0, 1}), InputError);
  CHECK(heights == land);
  heights(2, 2) = HUGE_VAL;
  CHECK_THROWS_AS(StreamPower{}(heights), InputError);
}

}  // namespace evoterra::terrain
