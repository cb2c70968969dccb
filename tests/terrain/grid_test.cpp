#include "evoterra/terrain/grid.hpp"

#include <cstdint>
#include <set>
#include <vector>

#include "support/catch.hpp"

using namespace evoterra::terrain;

TEST_CASE("a grid of any size starts on a cache line") {
  std::vector<Grid<std::uint8_t>> grids;
  for (std::size_t columns = 1; columns < 200; ++columns) {
    const std::uint8_t* first = grids.emplace_back(1, columns).row(0);
    CHECK(reinterpret_cast<std::uintptr_t>(first) % 64 == 0);
  }
}

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
TEST_CASE("the memory of a freed grid serves the next, between blocks that stay", "[malloc]") {
  std::set<std::uintptr_t> places;
  std::vector<std::vector<char>> staying(1000);
  for (std::size_t round = 0; round < staying.size(); ++round) {
    const Grid<double> grid(100, 100);
    staying[round].resize(16 + round % 64);
    places.insert(reinterpret_cast<std::uintptr_t>(grid.row(0)) / (grid.size() * sizeof(double)));
  }
  CHECK(places.size() <= 5);
}
#endif
