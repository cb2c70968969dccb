#include "evoterra/terrain/noise.hpp"

#include <cmath>

#include "evoterra/framework/random.hpp"
#include "support/catch.hpp"

namespace evoterra::terrain {

TEST_CASE("a view starts at its origin and spans its extent over its zoom") {
  const View view{.rows = 3, .columns = 5, .extent = {8, 2}, .zoom = 2, .origin = {-1, 10}};
  CHECK(view.x(0) == -1);
  CHECK(view.x(4) == 3);
  CHECK(view.y(2) == 11);
  CHECK(view.spacing() == Spacing{1, 0.5});
  CHECK(View{.rows = 1}.y(0) == 0);
  CHECK_NOTHROW(view.check());
}

TEST_CASE("a view that cannot be sampled is refused") {
  CHECK_THROWS_WITH(View{.rows = 0}.check(), says("no cells"));
  CHECK_THROWS_WITH((View{1ULL << 32U, 1ULL << 32U}.check()), says("limit"));
  CHECK_THROWS_WITH(View{.zoom = 0}.check(), says("zoom"));
  CHECK_THROWS_WITH((View{.extent = {1, -1}}.check()), says("extent"));
  CHECK_THROWS_WITH((View{.origin = {NAN, 0}}.check()), says("origin"));
}

TEST_CASE("noise has no seam at any lattice line, across zero or far away") {
  for (const double line : {-0x1p32, -0x1p31, -3.0, -1.0, 0.0, 1.0, 0x1p31, 0x1p32, 1e10}) {
    CHECK(noise(line - 1e-5, 0.3) == Approx(noise(line + 1e-5, 0.3)).margin(1e-4));
    CHECK(noise(-0.6, line - 1e-5) == Approx(noise(-0.6, line + 1e-5)).margin(1e-4));
    CHECK(noise(line, -2) == 0);
  }
  CHECK(std::isfinite(noise(1e300, -1e300)));
  CHECK(std::isnan(noise(INFINITY, 0)));
}

TEST_CASE("noise fills -1 to 1 around a mean of 0, and seeds are unrelated") {
  Random random(3);
  const int samples = 50'000;
  double sum = 0;
  double products = 0;
  double largest = 0;
  for (int sample = 0; sample < samples; ++sample) {
    const double x = random.uniform(-500, 500);
    const double y = random.uniform(-500, 500);
    sum += noise(x, y);
    products += noise(x, y) * noise(x, y, 1);
    largest = std::max(largest, std::abs(noise(x, y)));
  }
  CHECK(std::abs(sum / samples) < 0.005);
  CHECK(std::abs(products / samples) < 0.002);
  CHECK(largest > 0.9);
  CHECK(largest <= 1);
}

TEST_CASE("the noise of a view has the bits of the noise at its points") {
  const View view{.rows = 17, .columns = 40, .extent = {9, 30}, .origin = {-4.2, -7}};
  const HeightMap heights = noise(view, 5);
  for (std::size_t row = 0; row < view.rows; ++row) {
    for (std::size_t column = 0; column < view.columns; ++column) {
      REQUIRE(heights(row, column) == noise(view.x(column), view.y(row), 5));
    }
  }
}

}  // namespace evoterra::terrain
