#include "evoterra/terrain/erosion.hpp"

#include <cmath>
#include <numeric>

#include "evoterra/framework/random.hpp"
#include "evoterra/terrain/fractal.hpp"
#include "evoterra/terrain/height_range.hpp"
#include "support/catch.hpp"

namespace evoterra::terrain {
namespace {

/// The neighbours of `cell` that lie more than `least` below it in `levels`.
std::vector<int> lower_neighbours(const Grid<double>& levels, int cell, Border border,
                                  double least) {
  const int rows = static_cast<int>(levels.rows());
  const int columns = static_cast<int>(levels.columns());
  std::vector<int> lower;
  for (const auto& [down, right] : {std::pair{-1, 0}, {1, 0}, {0, -1}, {0, 1}}) {
    const int row = cell / columns + down;
    const int column = cell % columns + right;
    const bool outside = row < 0 || row == rows || column < 0 || column == columns;
    if (outside && border == Border::closed) continue;
    const int other = (row + rows) % rows * columns + (column + columns) % columns;
    if (levels.cells()[cell] - levels.cells()[other] > least) lower.push_back(other);
  }
  return lower;
}

/// The four phases one after the other, with each cell handing out what leaves it.
void plain_water_step(ErosionState& state, const WaterErosion& constants) {
  const auto h = state.height.cells();
  const auto w = state.water.cells();
  const auto m = state.sediment.cells();
  const int cells = static_cast<int>(h.size());
  Grid<double> levels = state.height;
  const auto a = levels.cells();
  for (int cell = 0; cell < cells; ++cell) {
    w[cell] += constants.rain;
    h[cell] -= constants.solubility * w[cell];
    m[cell] += constants.solubility * w[cell];
    a[cell] = h[cell] + w[cell];
  }
  const ErosionState before = state;
  for (int cell = 0; cell < cells; ++cell) {
    const std::vector<int> lower = lower_neighbours(levels, cell, constants.border, 0);
    const double water = before.water.cells()[cell];
    if (water == 0) continue;
    double drops = 0;
    for (const int other : lower) drops += a[cell] - a[other];
    for (const int other : lower) {
      const double flow =
          std::min(water, drops / (lower.size() + 1)) * (a[cell] - a[other]) / drops;
      const double carried = before.sediment.cells()[cell] * flow / water;
      w[cell] -= flow;
      w[other] += flow;
      m[cell] -= carried;
      m[other] += carried;
    }
  }
  for (int cell = 0; cell < cells; ++cell) {
    w[cell] *= 1 - constants.evaporation;
    const double settled = std::max(0.0, m[cell] - constants.capacity * w[cell]);
    m[cell] -= settled;
    h[cell] += settled;
  }
}

void plain_thermal_step(HeightMap& heights, double talus, Border border) {
  const HeightMap before = heights;
  const auto h = before.cells();
  for (int cell = 0; cell < static_cast<int>(h.size()); ++cell) {
    const std::vector<int> lower = lower_neighbours(before, cell, border, talus);
    double drops = 0;
    double steepest = 0;
    for (const int other : lower) {
      drops += h[cell] - h[other];
      steepest = std::max(steepest, h[cell] - h[other]);
    }
    for (const int other : lower) {
      const double moved = 0.5 * (steepest - talus) * (h[cell] - h[other]) / drops;
      heights.cells()[cell] -= moved;
      heights.cells()[other] += moved;
    }
  }
}

HeightMap rough_ground(std::size_t rows, std::size_t columns, double height) {
  Random random(rows * 1000 + columns);
  HeightMap heights(rows, columns);
  for (double& cell : heights.cells()) cell = random.uniform(0, height);
  return heights;
}

bool agree(const Grid<double>& a, const Grid<double>& b) {
  return std::equal(a.cells().begin(), a.cells().end(), b.cells().begin(),
                    [](double x, double y) { return std::abs(x - y) < 1e-11; });
}

double total(const Grid<double>& grid) {
  return static_cast<double>(std::accumulate(grid.cells().begin(), grid.cells().end(), 0.0L));
}

}  // namespace

TEST_CASE("a step of water on two cells gives what arithmetic by hand gives") {
  ErosionState state(HeightMap(1, 2));
  state.height(0, 0) = 1;
  WaterErosion{}(state);
  CHECK(state.water(0, 0) == Approx(0).margin(1e-17));
  CHECK(state.water(0, 1) == Approx(0.01));
  CHECK(state.height(0, 0) == Approx(0.9999).epsilon(1e-12));
  CHECK(state.height(0, 1) == Approx(0).margin(1e-17));
  CHECK(state.sediment(0, 1) == Approx(0.0001));
}

TEST_CASE("both automata equal plain implementations, for any shape and either border") {
  const Border border = GENERATE(Border::closed, Border::wrap);
  const double height = GENERATE(0.03, 1.0);
  const WaterErosion water =
      height < 1 ? WaterErosion{.border = border} : WaterErosion{0.05, 0.02, 0.3, 0.04, border};
  for (const auto& [rows, columns] :
       {std::pair{1, 1}, {1, 9}, {2, 2}, {7, 1}, {3, 16}, {129, 5}, {130, 11}, {9, 37}}) {
    ErosionState fast(rough_ground(rows, columns, height));
    ErosionState plain = fast;
    HeightMap slid = fast.height;
    CAPTURE(rows, columns);
    water(fast, 12);
    for (int step = 0; step < 12; ++step) {
      plain_water_step(plain, water);
      // A slide leaves drops right at the talus, where rounding decides. So each step starts alike.
      HeightMap plainly_slid = slid;
      plain_thermal_step(plainly_slid, height / 5, border);
      ThermalErosion{.talus = height / 5, .border = border}(slid);
      CHECK(agree(slid, plainly_slid));
    }
    CHECK(agree(fast.height, plain.height));
    CHECK(agree(fast.water, plain.water));
    CHECK(agree(fast.sediment, plain.sediment));
  }
}

TEST_CASE("erosion conserves rock plus sediment, and water is never negative") {
  const Border border = GENERATE(Border::closed, Border::wrap);
  ErosionState state(Fractal{.rows = 150, .columns = 70}(1));
  const double rock = total(state.height);
  WaterErosion{.border = border}(state, 200);
  ThermalErosion{.border = border}(state.height, 20);
  CHECK(total(state.height) < rock - 0.1);
  CHECK(total(state.height) + total(state.sediment) == Approx(rock).epsilon(1e-14));
  CHECK(HeightRange::of(state.water).lowest >= 0);
  CHECK(HeightRange::of(state.sediment).lowest >= 0);
}

TEST_CASE("a terrain that is turned half round erodes to the same bits") {
  // Other cells then fall into whole vectors, and into each band.
  const WaterErosion water{.border = GENERATE(Border::closed, Border::wrap)};
  ErosionState state(rough_ground(140, 23, 0.05));
  ErosionState turned = state;
  std::reverse(turned.height.cells().begin(), turned.height.cells().end());
  water(state, 30);
  water(turned, 30);
  std::reverse(turned.height.cells().begin(), turned.height.cells().end());
  CHECK(turned.height == state.height);
}

TEST_CASE("without rain, nothing changes") {
  for (const double height : {0.0, 1.0}) {
    const ErosionState dry(rough_ground(5, 11, height));
    ErosionState state = dry;
    WaterErosion{.rain = 0}(state, 3);
    CHECK(state == dry);
  }
}

TEST_CASE("threads, and steps taken one at a time, give the same bits") {
  // Enough rows for several steps in a sweep; the wider grid is also fetched ahead.
  const Fractal fractal{.rows = 513, .columns = GENERATE(21U, 601U)};
  const WaterErosion water{.border = GENERATE(Border::closed, Border::wrap)};
  ErosionState alone(fractal(4));
  for (int step = 0; step < 11; ++step) water(alone);
  ThermalErosion{}(alone.height, 3);
  Team::lead(GENERATE(2, 7), [&](const Team& team) {
    ErosionState shared(fractal(4, team));
    water(shared, 11, team);
    ThermalErosion{}(shared.height, 3, team);
    CHECK(shared == alone);
  });
}

TEST_CASE("constants out of range are refused by name") {
  ErosionState state(HeightMap(2, 2));
  CHECK_THROWS_WITH(WaterErosion{.evaporation = 1.5}(state), says("evaporation"));
  CHECK_THROWS_WITH(WaterErosion{.rain = NAN}(state), says("rain"));
  CHECK_THROWS_WITH(ThermalErosion{.talus = -1}(state.height), says("talus"));
  CHECK_THROWS_WITH(Fractal{.octaves = 0}(1), says("octaves"));
  state.water = Grid<double>(1, 4);
  CHECK_THROWS_WITH(WaterErosion{}(state), says("size"));
}

TEST_CASE("the erosion score is the slope's deviation over its mean") {
  HeightMap heights(1, 8);
  CHECK(erosion_score(heights) == 0);
  heights(0, 7) = 5;  // Two slopes in eight are 5; with wrapping, three.
  CHECK(erosion_score(heights) == Approx(std::sqrt(3)));
  CHECK(erosion_score(heights, Border::wrap) == Approx(std::sqrt(5.0 / 3)));
  heights(0, 0) = NAN;
  CHECK(erosion_score(heights) == Approx(std::sqrt(2.5)));
}

TEST_CASE("a fractal terrain spans 0 to 1, follows its seed, and meets itself at the edges") {
  const Fractal fractal{.rows = 96, .columns = 200};
  const HeightMap heights = fractal(7);
  CHECK(HeightRange::of(heights) == HeightRange{0, 1});
  CHECK(heights != fractal(8));
  double seam = 0;
  double inside = 0;
  for (std::size_t at = 0; at < 96; ++at) {
    seam +=
        std::abs(heights(at, 0) - heights(at, 199)) + std::abs(heights(0, at) - heights(95, at));
    inside += std::abs(heights(at, 9) - heights(at, 8)) + std::abs(heights(9, at) - heights(8, at));
  }
  CHECK(seam < 1.5 * inside);
  CHECK(Fractal{.rows = 1, .columns = 1}(7)(0, 0) == 0);
}

}  // namespace evoterra::terrain
