#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include <cmath>
#include <limits>

#include "evoterra/framework/random.hpp"
#include "evoterra/terrain/areas.hpp"
#include "evoterra/terrain/slope.hpp"
#include "support/catch.hpp"

namespace evoterra::terrain {
namespace {

template <class T>
Grid<T> plane(std::size_t rows, std::size_t columns, double rise_x, double rise_y) {
  Grid<T> heights(rows, columns);
  for (std::size_t cell = 0; cell < heights.size(); ++cell) {
    const std::size_t row = cell / columns;
    heights.cells()[cell] = static_cast<T>(rise_x * (cell % columns) + rise_y * row);
  }
  return heights;
}

/// The paper's equations 2 and 3, as printed.
template <class T>
double plain_slope(const Grid<T>& heights, int row, int column, Spacing spacing) {
  const auto z = [&](int number) -> double {
    return heights(std::clamp<int>(row + (number - 1) / 3 - 1, 0, heights.rows() - 1),
                   std::clamp<int>(column + (number - 1) % 3 - 1, 0, heights.columns() - 1));
  };
  return 100 * std::hypot(((z(3) + 2 * z(6) + z(9)) - (z(1) + 2 * z(4) + z(7))) / (8 * spacing.x),
                          ((z(7) + 2 * z(8) + z(9)) - (z(1) + 2 * z(2) + z(3))) / (8 * spacing.y));
}

Mask largest_by_boost(const Mask& mask, Neighbours neighbours) {
  const int rows = static_cast<int>(mask.rows());
  const int columns = static_cast<int>(mask.columns());
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> graph(rows * columns);
  for (int cell = 0; cell < rows * columns; ++cell) {
    const auto link = [&](int down, int right) {
      const int row = cell / columns + down;
      const int column = cell % columns + right;
      if (row >= rows || column < 0 || column >= columns || !mask(row, column)) return;
      boost::add_edge(cell, row * columns + column, graph);
    };
    if (!mask(cell / columns, cell % columns)) continue;
    link(0, 1);
    link(1, 0);
    if (neighbours == Neighbours::four) continue;
    link(1, 1);
    link(1, -1);
  }
  std::vector<int> labels(rows * columns);
  std::vector<int> sizes(boost::connected_components(graph, labels.data()));
  for (int cell = 0; cell < rows * columns; ++cell) {
    if (mask(cell / columns, cell % columns)) ++sizes[labels[cell]];
  }
  const auto winner = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
  Mask area(rows, columns);
  for (int cell = 0; cell < rows * columns; ++cell) {
    if (labels[cell] == winner && sizes[winner] > 0) area.set(cell / columns, cell % columns);
  }
  return area;
}

}  // namespace

TEST_CASE("a plane that rises 1 in 20 has a slope of 5 percent, and half that at the edge") {
  const Grid<double> slopes = slope_percent(plane<double>(4, 5, 1, 0), {20, 7});
  CHECK(slopes(1, 2) == Approx(5));
  CHECK(slopes(1, 0) == Approx(2.5));
  CHECK(slope_percent(plane<double>(3, 3, 3, 8), {1, 2})(1, 1) == Approx(500));
  CHECK(slope_percent(plane<double>(3, 3, 3e200, 4e200), {})(1, 1) == Approx(5e202));
}

TEMPLATE_TEST_CASE("the flat mask follows the paper's equations at every width", "", double,
                   float) {
  Random random(1);
  Mask flat;
  const Spacing spacing{3, 2};
  for (int columns = 1; columns < 200; ++columns) {
    Grid<TestType> heights(random.between(1, 5), columns);
    for (TestType& height : heights.cells()) height = static_cast<TestType>(random.below(64));
    Mask expected(heights.rows(), columns);
    for (int cell = 0; cell < static_cast<int>(heights.size()); ++cell) {
      if (plain_slope(heights, cell / columns, cell % columns, spacing) < 400.123) {
        expected.set(cell / columns, cell % columns);
      }
    }
    REQUIRE(mark_flat(heights, spacing, 400.123, flat));
    REQUIRE(flat == expected);
  }
}

TEMPLATE_TEST_CASE("a cell exactly on the limit is not flat", "", double, float) {
  Mask flat;
  for (int rise = 0; rise < 50; ++rise) {
    mark_flat(plane<TestType>(3, 20, rise, 0), {10, 10}, 10 * rise, flat);
    CHECK_FALSE(flat(1, 5));
    mark_flat(plane<TestType>(3, 20, rise, 0), {10, 10}, 10 * rise + 0.01, flat);
    CHECK(flat(1, 5));
  }
}

TEMPLATE_TEST_CASE("a height that is not finite is found wherever it lies", "", double, float) {
  using Limits = std::numeric_limits<TestType>;
  Mask flat;
  for (const TestType bad : {Limits::quiet_NaN(), Limits::infinity(), -Limits::infinity()}) {
    for (const std::size_t columns : {1, 4, 9, 67}) {
      for (std::size_t cell = 0; cell < 3 * columns; ++cell) {
        Grid<TestType> heights(3, columns);
        heights.cells()[cell] = bad;
        REQUIRE_FALSE(mark_flat(heights, {}, 10, flat));
        REQUIRE(flat.count() == 0);
      }
    }
  }
}

TEMPLATE_TEST_CASE("the highest plateau is flat, and its cliffs are not", "", double, float) {
  Mask flat;
  Grid<TestType> heights(5, 40, std::numeric_limits<TestType>::max());
  REQUIRE(mark_flat(heights, {}, 10, flat));
  CHECK(flat.count() == 200);
  heights(2, 20) = std::numeric_limits<TestType>::lowest();
  REQUIRE(mark_flat(heights, {}, 10, flat));
  CHECK(flat.count() == 200 - 8);
}

TEMPLATE_TEST_CASE("the slope test does not depend on the unit", "", double, float) {
  Mask flat;
  for (const double unit : {1e-30, 1e30}) {
    mark_flat(plane<TestType>(3, 20, 0.09 * unit, 0), {unit, unit}, 10, flat);
    CHECK(flat.count() == 60);
    mark_flat(plane<TestType>(3, 20, 0.11 * unit, 0), {unit, unit}, 10, flat);
    CHECK(flat.count() == 6);
  }
}

TEST_CASE("the largest area is the one that Boost.Graph finds") {
  Random random(2);
  AreaFinder finder;
  for (int trial = 0; trial < 200; ++trial) {
    const int columns = trial % 4 == 0 ? 64 * random.between(1, 3) : random.between(1, 200);
    Mask mask(random.between(1, 24), columns);
    const double density = trial < 2 ? trial : random.uniform();
    const double change = trial % 2 == 0 ? 1 : random.uniform(0.01, 0.3);
    bool set = random.chance(density);
    for (std::size_t cell = 0; cell < mask.rows() * columns; ++cell) {
      if (random.chance(change)) set = random.chance(density);
      if (set) mask.set(cell / columns, cell % columns);
    }
    for (std::size_t row = 1; trial % 3 == 0 && row < mask.rows(); ++row) {
      if (random.chance(0.6))
        std::copy_n(mask.words(row - 1), mask.words_in_row(), mask.words(row));
    }
    for (const Neighbours neighbours : {Neighbours::four, Neighbours::eight}) {
      const Mask expected = largest_by_boost(mask, neighbours);
      REQUIRE(finder.largest(mask, neighbours) == expected.count());
      REQUIRE(finder.largest_mask(mask, neighbours) == expected);
    }
  }
}

TEST_CASE("the accessibility score is 0 at the wanted area alone, and worst with no flat cell") {
  CHECK(accessibility_score(13108, 16384, 0.8) == 0);
  CHECK(accessibility_score(13107, 16384, 0.8) > 0);
  CHECK(accessibility_score(25, 100, 0.5) == 2);
  CHECK(std::isinf(accessibility_score(0, 100, 0.5)));
  for (int percent = 1; percent <= 100; ++percent) {
    CHECK(accessibility_score(percent, 100, percent / 100.0) == 0);
  }
}

}  // namespace evoterra::terrain
