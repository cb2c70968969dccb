#include "evoterra/framework/random.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <vector>

#include "support/catch.hpp"

using namespace evoterra;

TEST_CASE("a stream gives the numbers of NumPy's Philox at the same key and counter") {
  Random random(42, "mutation", {.island = 3, .generation = 2, .slot = 1});
  const std::vector<std::uint64_t> expected{0xed0c63ccccc6d554U, 0x80a4ac5e60f2b2b2U,
                                            0x41236ce4446134b5U, 0x7354617fa3884888U,
                                            0x7cf346803a26571U,  0xc3f628556e05e612U};
  for (const std::uint64_t value : expected) CHECK(random.bits() == value);
  for (std::size_t drawn = expected.size(); drawn < 1000; ++drawn) random.bits();
  CHECK(random.bits() == 0x42423b2ce1aa5ac1U);
}

TEST_CASE("every part of a stream's key changes its numbers") {
  const std::set<std::uint64_t> firsts{Random(1, "a").bits(),
                                       Random(2, "a").bits(),
                                       Random(1, "b").bits(),
                                       Random(1, "a", {.island = 1}).bits(),
                                       Random(1, "a", {.generation = 1}).bits(),
                                       Random(1, "a", {.slot = 1}).bits()};
  CHECK(firsts.size() == 6);
}

TEST_CASE("between reaches both of its ends, equally often") {
  Random random(1);
  std::map<int, int> counts;
  for (int draw = 0; draw < 50'000; ++draw) ++counts[random.between(-2, 2)];
  REQUIRE(counts.size() == 5);
  for (int value = -2; value <= 2; ++value) CHECK(counts[value] == Approx(10'000).margin(400));
}

TEST_CASE("normal deviates follow the normal distribution") {
  Random random(2);
  std::vector<double> draws(40'000);
  for (double& draw : draws) draw = random.normal();
  for (const double x : {-2.5, -1.0, 0.0, 0.5, 2.0}) {
    const auto below = std::ranges::count_if(draws, [x](double draw) { return draw < x; });
    CHECK(below / 40'000.0 == Approx(std::erfc(-x / std::sqrt(2.0)) / 2).margin(0.008));
  }
}

TEST_CASE("a shuffle makes each order of three items equally often") {
  Random random(3);
  std::map<std::vector<int>, int> counts;
  for (int draw = 0; draw < 30'000; ++draw) {
    std::vector<int> items{1, 2, 3};
    random.shuffle(std::span(items));
    ++counts[items];
  }
  REQUIRE(counts.size() == 6);
  for (const auto& order : counts) CHECK(order.second == Approx(5'000).margin(300));
}
