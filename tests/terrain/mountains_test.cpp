#include "evoterra/terrain/mountains.hpp"

#include <array>
#include <cmath>

#include "evoterra/framework/random.hpp"
#include "support/catch.hpp"

namespace {

using evoterra::Random;
using namespace evoterra::terrain;

/// The mean step across the borders of tiles, and that inside them.
std::pair<double, double> mean_tile_steps(const HeightMap& heights, std::size_t size) {
  std::array<double, 2> sums{};
  std::array<double, 2> counts{};
  const auto add = [&](std::size_t index, double step) {
    sums[index % size == 0 ? 0 : 1] += std::abs(step);
    ++counts[index % size == 0 ? 0 : 1];
  };
  for (std::size_t row = 0; row < heights.rows(); ++row) {
    for (std::size_t column = 0; column < heights.columns(); ++column) {
      if (row > 0) add(row, heights(row, column) - heights(row - 1, column));
      if (column > 0) add(column, heights(row, column) - heights(row, column - 1));
    }
  }
  return {sums[0] / counts[0], sums[1] / counts[1]};
}

}  // namespace

TEST_CASE("no step between tiles is much higher than those inside them") {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    Mountains mountains{.tiles = 2 + random.below(4),
                        .tile_size = std::size_t{2} << random.below(5)};
    if (trial % 2 == 0) mountains.types = {mountains.types[trial % 3]};
    if (trial % 4 == 1) mountains.layout = {{"calm", "steep"}};
    if (trial % 3 == 1) mountains.parent = Mountains::Parent::columns;
    const auto [across, inside] = mean_tile_steps(mountains(trial), mountains.tile_size);
    CAPTURE(trial);
    CHECK(across <= 1.25 * inside * (1 + 1e-12));
  }
}

TEST_CASE("borders are not ironed flat, and joined tiles keep their roughness") {
  for (const MountainType& type : paper_mountain_types()) {
    double alone = 0;
    for (int seed = 0; seed < 64; ++seed) {
      alone += mean_tile_steps(Mountains{.types = {type}}(seed), 16).second / 64;
    }
    const auto [across, inside] = mean_tile_steps(Mountains{.types = {type}, .tiles = 8}(0), 16);
    CAPTURE(type.name, alone, across, inside);
    CHECK(across > 0.7 * inside);
    CHECK(std::abs(inside / alone - 1) < 0.15);
  }
}

TEST_CASE("a child's height is its parent's and the value of its state") {
  const MountainType cycle{"cycle", {1, 10, 100}, {{0, 1, 0}, {0, 0, 5}, {2, 0, 0}}};
  Mountains mountains{.types = {cycle}, .tile_size = 4, .starting_height = 0.5};
  CHECK(mountains(0) == HeightMap(4, 4, 110.5));
  mountains.tile_size = 2;
  mountains.parent = Mountains::Parent::columns;
  CHECK(mountains(0) == HeightMap(2, 2, 100.5));
}
