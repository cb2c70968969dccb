// What ranks scores by more than their fitness: fronts, niches, and the selections that do.
#include "evoterra/framework/algorithms/pareto.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "evoterra/framework/algorithms/niches.hpp"
#include "evoterra/framework/operators/selection.hpp"
#include "support/catch.hpp"

using namespace evoterra;

namespace {

using Points = std::vector<std::vector<double>>;
using Order = std::vector<std::size_t>;

/// Whole numbers below `levels`, so that there are ties.
Points lattice_points(std::size_t count, std::size_t axes, std::size_t levels, Random& random) {
  Points points(count, std::vector<double>(axes));
  for (auto& point : points) {
    for (double& value : point) value = static_cast<double>(random.below(levels));
  }
  return points;
}

std::vector<Score> with_objectives(const Points& points) {
  std::vector<Score> scores;
  for (const auto& point : points) scores.push_back({.fitness = 0, .objectives = point});
  return scores;
}

bool nowhere_above(const std::vector<double>& a, const std::vector<double>& b) {
  return std::ranges::equal(a, b, std::less_equal{});
}

double dominated_cubes(const Points& points, std::size_t axes, std::size_t levels) {
  double count = 0;
  std::vector<double> corner(axes);
  for (std::size_t cube = 0; cube < static_cast<std::size_t>(std::pow(levels, axes)); ++cube) {
    for (std::size_t axis = 0, rest = cube; axis < axes; ++axis, rest /= levels) {
      corner[axis] = static_cast<double>(rest % levels);
    }
    count += std::ranges::any_of(points, [&](const auto& p) { return nowhere_above(p, corner); });
  }
  return count;
}

/// The members of a front in the order in which the most crowded, or else the last, is removed.
Order plainly_pruned(const Points& points, const Order& front) {
  Order pruned;
  for (Order left = front; !left.empty(); std::erase(left, pruned.back())) {
    std::vector<double> distances(points.size());
    for (std::size_t axis = 0; axis < points[0].size(); ++axis) {
      const auto value = [&](std::size_t i) { return points[i][axis]; };
      const auto [lowest, highest] = std::ranges::minmax(front, {}, value);
      const double span = value(highest) - value(lowest);
      Order line = left;
      std::ranges::stable_sort(line, {}, value);
      for (std::size_t i = 0; i < line.size() && span > 0; ++i) {
        const bool is_end = i == 0 || i + 1 == line.size();
        distances[line[i]] +=
            is_end ? worst_fitness : (value(line[i + 1]) - value(line[i - 1])) / span;
      }
    }
    const auto crowding = [&](std::size_t i) { return std::pair(-distances[i], i); };
    pruned.push_back(std::ranges::max(left, {}, crowding));
  }
  return pruned;
}

void check_chances(const Selection& selection, const std::vector<Score>& scores,
                   const std::vector<double>& expected) {
  constexpr int draws = 20'000;
  const Chooser choose = selection.among(scores);
  Random random(1);
  std::vector<double> shares(scores.size());
  for (int draw = 0; draw < draws; ++draw) shares.at(choose(random)) += 1.0 / draws;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    CAPTURE(i);
    CHECK(shares[i] == Approx(expected[i]).margin(expected[i] == 0 ? 0 : 0.012));
  }
}

}  // namespace

TEST_CASE("a point's front is one beyond the last that holds a point which dominates it") {
  Random random(1);
  for (std::size_t trial = 0; trial < 40; ++trial) {
    const Points points = lattice_points(40 + 5 * trial, 1 + trial % 4, 6, random);
    const auto fronts = pareto_fronts(with_objectives(points));
    Order rank(points.size(), points.size());
    for (std::size_t front = 0; front < fronts.size(); ++front) {
      for (const std::size_t i : fronts[front]) rank[i] = front;
    }
    Order expected(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (std::size_t j = 0; j < points.size(); ++j) {
        if (points[j] == points[i] || !nowhere_above(points[j], points[i])) continue;
        expected[i] = std::max(expected[i], rank[j] + 1);
      }
    }
    CHECK(rank == expected);
  }
}

TEST_CASE("the crowded order puts a front's ends first, and what is not finite last") {
  // Point 2 has gaps of 0.2 + 0.3, and point 3 of 0.9 + 0.8.
  auto scores =
      with_objectives({{0, worst_fitness}, {0, 10}, {1, 8}, {2, 7}, {10, 0}, {3, 8}, {0, 0}});
  scores[6].fitness = worst_fitness;
  CHECK(crowded_order(scores) == Order{1, 4, 3, 2, 5, 0, 6});
  CHECK_THROWS_WITH(crowded_order(with_objectives({{1, 2}, {1}})),
                    says("2 objectives and another 1"));
}

TEST_CASE("of two close points on a front, one outlasts points that are less crowded than both") {
  // Measured once, 30 and 31 have the narrowest gaps, 11 each. Without 31, that of 30 is 21.
  Points line;
  for (const double x : {0, 20, 30, 31, 41, 48, 57}) line.push_back({x, -x});
  const Order order = crowded_order(with_objectives(line));
  CHECK(Order(order.end() - 2, order.end()) == Order{5, 3});
}

TEST_CASE("the crowded order is that of measuring a front anew after each removal") {
  Random random(2);
  for (std::size_t trial = 0; trial < 30; ++trial) {
    const Points points = lattice_points(60, 2 + trial % 3, trial % 2 == 0 ? 5 : 1000, random);
    const auto scores = with_objectives(points);
    Order expected;
    for (const Order& front : pareto_fronts(scores)) {
      const Order pruned = plainly_pruned(points, front);
      expected.insert(expected.end(), pruned.rbegin(), pruned.rend());
    }
    CHECK(crowded_order(scores) == expected);
  }
}

TEST_CASE("the hypervolume of lattice points is the number of unit cubes that they dominate") {
  Random random(2);
  for (std::size_t trial = 0; trial < 50; ++trial) {
    const std::size_t axes = 1 + trial % 5;
    const std::size_t levels = axes < 4 ? 12 : 4;
    const Points points = lattice_points(trial / 2, axes, levels + 2, random);  // Some lie beyond.
    const Hypervolume found = hypervolume(points, std::vector(axes, static_cast<double>(levels)));
    CHECK(found.volume == dominated_cubes(points, axes, levels));
    CHECK(found.standard_error == 0);
  }
}

TEST_CASE("the hypervolume of many objectives is estimated within its stated error") {
  Random random(3);
  const Points points = lattice_points(60, 8, 3, random);
  const Hypervolume found = hypervolume(points, std::vector(8, 3.0));
  CHECK(found.standard_error > 0);
  CHECK(found.standard_error < 0.005 * found.volume);
  CHECK(std::abs(found.volume - dominated_cubes(points, 8, 3)) < 4 * found.standard_error);
}

TEST_CASE("each niche keeps its best score, and a descriptor beyond its range counts at the edge") {
  const auto at = [](double fitness, double x, double y) {
    return Score{.fitness = fitness, .descriptors = {x, y}};
  };
  const std::vector scores{at(3, 1, 10),           at(1, 1e308, 99), at(1, 0.6, 9),
                           at(0, 0.1, -5),         at(-1, 0.5, 2),   at(-9, std::nan(""), 5),
                           at(worst_fitness, 0, 5)};
  Niches niches{.ranges = {{0, 1}, {0, 10}}, .cells = {2, 5}};
  const Collection archive = niches.collect(scores, false);
  CHECK(archive.members == Order{3, 4, 1});
  CHECK(archive.metrics[1].value == 0.3);
  CHECK(archive.metrics[2].value == 1 + 2 + 0.5);
  niches.baseline = 0.5;
  CHECK(niches.collect(scores, false).metrics[2].value == 0.5 + 1.5 + 0);
}

TEST_CASE("a descriptor on the boundary of two cells is in the upper one") {
  // The boundaries are whole numbers over `unit`, so one division gives the double nearest to each.
  const double unit = GENERATE(1.0, 10.0, 100.0, 1000.0, 1e7, 1e22);
  const double first = GENERATE(0, 1, -7, -512, 12'345'678);
  const double step = GENERATE(1, 3, 512);
  const std::size_t count = GENERATE(3, 49, 100, 1000);
  CAPTURE(unit, first, step, count);
  const auto boundary = [&](std::size_t i) {
    return (first + static_cast<double>(i) * step) / unit;
  };
  std::vector<Score> scores;
  for (std::size_t i = 0; i < count; ++i)
    scores.push_back({.fitness = 0, .descriptors = {boundary(i)}});
  Order each(count);
  std::iota(each.begin(), each.end(), 0);
  const Niches niches{.ranges = {{boundary(0), boundary(count)}}, .cells = {count}};
  CHECK((niches.elites(scores) == each));
}

TEST_CASE("the shares k / n fill n cells") {
  for (std::size_t count = 1; count <= 120; ++count) {
    std::vector<Score> scores;
    for (std::size_t i = 0; i < count; ++i) {
      scores.push_back(
          {.fitness = 0, .descriptors = {static_cast<double>(i) / static_cast<double>(count)}});
    }
    CHECK(Niches{.ranges = {{0, 1}}, .cells = {count}}.elites(scores).size() == count);
  }
}

TEST_CASE("a descriptor just short of a boundary stays in the lower cell") {
  const std::vector<Score> scores{{.fitness = 0, .descriptors = {0.285}},
                                  {.fitness = 0, .descriptors = {std::nextafter(0.29, 0)}},
                                  {.fitness = 0, .descriptors = {0.29}}};
  CHECK(Niches{.ranges = {{0, 1}}, .cells = {100}}.elites(scores) == Order{0, 2});
}

TEST_CASE("rank selection is linear in the rank, shares ties, and passes over what is not finite") {
  check_chances(Rank{1.5}, {{1e9}, {-3}, {worst_fitness}, {0}}, {1.0 / 6, 0.5, 0, 1.0 / 3});
  check_chances(Rank{2}, {{1}, {1}, {2}}, {0.5, 0.5, 0});
  check_chances(Rank{2}, {{1}}, {1});
  check_chances(Rank{2}, {{worst_fitness}, {worst_fitness}}, {0.5, 0.5});
}

TEST_CASE("parsimony gives a tie to the smaller genome, and charges for size") {
  const std::vector<Score> scores{{.fitness = 1, .size = 30},
                                  {.fitness = 1, .size = 20},
                                  {.fitness = 2, .size = 5},
                                  {.fitness = worst_fitness, .size = 1}};
  // The best of two draws from four has the rank r with the chance (7 - 2r) / 16.
  check_chances(Parsimony{2, 0}, scores, {5 / 16.0, 7 / 16.0, 3 / 16.0, 1 / 16.0});
  check_chances(Parsimony{2, 0.1}, scores, {3 / 16.0, 5 / 16.0, 7 / 16.0, 1 / 16.0});
}

TEST_CASE("lexicase picks specialists, and within epsilon the generalist") {
  const auto by = [](const std::vector<double>& errors) {
    return Score{.fitness = 1, .errors = errors};
  };
  const std::vector scores{by({0, 9}), by({9, 0}), by({9, 0}), by({1, 1}), by({4, 5}), Score{}};
  check_chances(Lexicase{}, scores, {0.5, 0.25, 0.25, 0, 0, 0});
  check_chances(Lexicase{1}, scores, {0, 0, 0, 1, 0, 0});

  // The median deviation of 0, 1, 2, 3 and 50 is 1.
  const std::vector spread{by({0}), by({1}), by({2}), by({3}), by({50})};
  check_chances(Lexicase{std::nullopt}, spread, {0.5, 0.5, 0, 0, 0});
}
