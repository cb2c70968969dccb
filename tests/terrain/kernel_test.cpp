// The library takes the widest vectors that the processor has. These tests run every width.

#include <array>

#include "evoterra/framework/random.hpp"
#include "kernels/flat.hpp"
#include "kernels/water.hpp"
#include "support/catch.hpp"

namespace evoterra::terrain {
namespace {

template <class T>
Grid<T> random_cells(std::size_t rows, std::size_t columns) {
  Random random(columns);
  Grid<T> grid(rows, columns);
  for (T& cell : grid.cells()) cell = static_cast<T>(random.uniform());
  return grid;
}

/// Every array of a pass, filled at random, after that pass.
Grid<double> after_water_pass(simd::InstructionSet set, std::size_t columns, Border border) {
  Grid<double> arrays = random_cells<double>(15, columns + 2);
  const auto array = [&](std::size_t index) { return arrays.row(index) + 1; };
  const auto row = [&](std::size_t first) {
    return WaterRow{array(first), array(first + 1), array(first + 2)};
  };
  const WaterPass pass{row(0),
                       row(3),
                       row(6),
                       row(6),
                       2,
                       array(9),
                       array(10),
                       {array(11), array(12)},
                       {array(13), array(14)}};
  simd::kernels<WaterKernel>(set)({.border = border}, pass, columns);
  return arrays;
}

}  // namespace

TEST_CASE("a pass of the water automaton has the same bits on vectors of every width") {
  const Border border = GENERATE(Border::closed, Border::wrap);
  for (std::size_t columns = 1; columns < 300; columns += columns < 40 ? 1 : 11) {
    const Grid<double> portable = after_water_pass(simd::InstructionSet::portable, columns, border);
    for (const auto set : simd::supported().subspan(1)) {
      REQUIRE(after_water_pass(set, columns, border) == portable);
    }
  }
}

TEMPLATE_TEST_CASE("the slope test has the same bits on vectors of every width", "", double,
                   float) {
  const FlatTest<TestType> test{1, 2, 3};
  for (std::size_t columns = 17; columns < 192; ++columns) {
    const Grid<TestType> heights = random_cells<TestType>(1 + columns % 19, columns);
    Mask expected(heights.rows(), columns);
    for (std::size_t row = 0; row < heights.rows(); ++row) {
      const SobelRows<TestType> rows(heights, row);
      for (std::size_t column = 0; column < columns; ++column) {
        if (test.square(rows.rise(column)) < test.limit) expected.set(row, column);
      }
    }
    Grid<TestType> broken = heights;
    broken.cells()[columns * columns / 7 % broken.size()] =
        std::numeric_limits<TestType>::infinity();
    for (const auto set : simd::supported()) {
      const auto mark = simd::kernels<FlatKernel<TestType>>(set);
      Mask flat(heights.rows(), columns);
      REQUIRE(mark(heights, test, flat));
      REQUIRE(flat == expected);
      REQUIRE_FALSE(mark(broken, test, flat));
    }
  }
}

TEMPLATE_TEST_CASE("square cells are marked as by the definition, at the limit and at any size", "",
                   double, float) {
  using Range = std::numeric_limits<TestType>;
  Random random(5);
  std::size_t flat_cells = 0;
  std::size_t all_cells = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const double side = std::ldexp(random.uniform(1, 2), random.between(-24, 24));
    const FlatTest<TestType> test = flat_test_for<TestType>({side, side}, 10);
    // A plane whose slope is the limit, so that rounding decides. Some cells are extreme, and with
    // a level x their squares underflow.
    const double along_x = trial % 2 == 0 ? 0 : random.uniform();
    const double along_y = std::sqrt(1 - along_x * along_x);
    const std::array extremes{Range::max(), -Range::max(), Range::max() / 2, Range::min(),
                              std::sqrt(Range::max())};
    Grid<TestType> heights(random.between(8, 20), random.between(17, 70));
    for (std::size_t row = 0; row < heights.rows(); ++row) {
      for (std::size_t column = 0; column < heights.columns(); ++column) {
        const double height = 0.1 * side * (along_x * column + along_y * (row - 1.0));
        const double tiny = side * std::sqrt(Range::min()) * random.uniform(-1, 1);
        heights(row, column) = random.chance(0.02) ? extremes[random.below(extremes.size())]
                                                   : static_cast<TestType>(height + tiny);
      }
    }
    Mask expected(heights.rows(), heights.columns());
    for (std::size_t row = 0; row < heights.rows(); ++row) {
      const SobelRows<TestType> rows(heights, row);
      for (std::size_t column = 0; column < heights.columns(); ++column) {
        if (test.square(rows.rise(column)) < test.limit) expected.set(row, column);
      }
    }
    flat_cells += expected.count();
    all_cells += heights.size();
    for (const auto set : simd::supported()) {
      Mask flat(heights.rows(), heights.columns());
      REQUIRE(simd::kernels<FlatKernel<TestType>>(set)(heights, test, flat));
      REQUIRE(flat == expected);
    }
  }
  CHECK(flat_cells > all_cells / 4);
  CHECK(flat_cells < all_cells * 3 / 4);
}

}  // namespace evoterra::terrain
