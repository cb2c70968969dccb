#include "emitters/thresholds.hpp"

#include "support/catch.hpp"

TEST_CASE("a threshold follows the samples that beat it, one after the other") {
  evoterra::ga::Thresholds thresholds;
  const auto anneal = [&](std::vector<evoterra::ga::Thresholds::Sample> samples) {
    return thresholds.anneal(samples, 100, 0.5);
  };
  // Cell 7 goes from 100 to 60 and then to 50; cell 3 stays, and cell 9 goes to 90.
  CHECK(anneal({{7, 20}, {3, 110}, {7, 40}, {9, 80}}) == std::vector<double>{80, -10, 20, 20});
  CHECK(anneal({{8, 0}, {7, 70}, {1, 60}}) == std::vector<double>{100, -20, 40});
  CHECK(anneal({{1, 0}, {3, 0}, {7, 0}, {8, 0}, {9, 0}}) ==
        std::vector<double>{80, 100, 50, 50, 90});
}
