// The vectorised parts of CMA-ES, beside plain versions.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "cma_es/folding.hpp"
#include "cma_es/normals.hpp"
#include "cma_es/placement.hpp"
#include "cma_es/triangle.hpp"
#include "support/catch.hpp"

using namespace evoterra;
using namespace evoterra::ga;

TEST_CASE("the triangle's blocked loops have the bits of the textbook's, at any size") {
  Random random(1);
  for (const std::size_t order : {1, 2, 3, 4, 5, 9, 40, 41, 43, 83}) {
    const auto at = [&](std::size_t row, std::size_t column) {
      return triangle::diagonal(order, column) + row - column;
    };
    for (const std::size_t count : {1, 4, 7, 41, 66}) {
      CAPTURE(order, count);
      RealVector all(order * count);
      RealVector weights(count);
      for (double& value : all) value = random.uniform(-1, 1);
      for (double& weight : weights) weight = random.uniform();
      std::vector<const double*> vectors(count);
      for (std::size_t k = 0; k < count; ++k) vectors[k] = &all[k * order];

      triangle::Matrix sum = triangle::identity(order);
      triangle::Matrix lower(sum.size());
      RealVector products(all.size());
      for (std::size_t j = 0; j < order; ++j) {
        for (std::size_t i = j; i < order; ++i) {
          for (std::size_t k = 0; k < count; ++k) {
            sum[at(i, j)] += weights[k] * vectors[k][j] * vectors[k][i];
          }
          double rest = sum[at(i, j)];
          for (std::size_t k = 0; k < j; ++k) rest -= lower[at(j, k)] * lower[at(i, k)];
          lower[at(i, j)] = rest;
        }
        const double root = std::sqrt(lower[at(j, j)]);
        for (std::size_t i = j; i < order; ++i) {
          lower[at(i, j)] /= root;
          for (std::size_t k = 0; k < count; ++k) {
            products[k * order + i] += lower[at(i, j)] * vectors[k][j];
          }
        }
      }
      RealVector squares(count);
      for (std::size_t k = 0; k < count; ++k) {
        for (const double x : triangle::solve(lower, {vectors[k], vectors[k] + order})) {
          squares[k] += x * x;
        }
      }

      triangle::Matrix blocked = triangle::identity(order);
      triangle::add_outer_products(blocked, order, weights, vectors);
      CHECK(blocked == sum);
      CHECK(triangle::cholesky(sum, order) == lower);
      CHECK(triangle::squared_solutions(lower, order, vectors) == squares);
      triangle::multiply(lower, order, all);
      CHECK(all == products);
    }
  }
}

TEST_CASE("the quick deviates are standard normal, and independent") {
  Random random(2);
  RealVector deviates(200'001);
  fill_with_normals(deviates, random);
  const auto count = static_cast<double>(deviates.size());
  // The two deviates of a pair lie 32 apart.
  for (const std::size_t lag : {1, 32, 64}) {
    double products = 0;
    double squares = 0;
    for (std::size_t i = lag; i < deviates.size(); ++i) {
      const double product = deviates[i] * deviates[i - lag];
      products += product;
      squares += product * product;
    }
    CHECK(products / count == Approx(0).margin(0.01));
    CHECK(squares / count == Approx(1).margin(0.04));
  }

  std::ranges::sort(deviates);
  double widest_gap = 0;
  for (std::size_t i = 0; i < deviates.size(); ++i) {
    const double below = std::erfc(-deviates[i] / std::numbers::sqrt2) / 2;
    widest_gap = std::max(widest_gap, std::abs(below - static_cast<double>(i) / count));
  }
  CHECK(widest_gap * std::sqrt(count) < 1.63);  // Kolmogorov's test at the level 0.01.
  const auto far = std::ranges::count_if(deviates, [](double x) { return std::abs(x) > 3; });
  CHECK(static_cast<double>(far) == Approx(0.0027 * count).epsilon(0.15));
}

TEST_CASE("a sample is placed as if each gene were folded or clamped") {
  Random random(3);
  CmaEs cma{.space = {.length = 9}};
  cma.space.ranges = {{-1, 1}, {0, 10}, {-7, -2}, {0, 1e-3}, {3, 3},
                      {0, 1},  {0, 1},  {0, 1},   {1, 2}};
  const RealVector mean{0, 9, -4, 0, 3, 0.5, 0.5, 0.5, 1};
  int wrong = 0;
  for (const auto boundary : {CmaEs::Boundary::fold, CmaEs::Boundary::clamp}) {
    cma.boundary = boundary;
    const Placement placement(cma, mean, 0.5);
    for (int trial = 0; trial < 1000; ++trial) {
      RealVector offset(mean.size());
      for (double& value : offset) value = random.uniform(-1, 1) * (trial % 30);
      RealVector genome;
      placement.place(offset, genome);
      for (std::size_t i = 0; i < mean.size(); ++i) {
        const RealSpace::Range range = cma.space.range(i);
        double x = mean[i] + 0.5 * (range[1] - range[0]) * offset[i];
        if (boundary == CmaEs::Boundary::fold) x = folded(x, range);
        wrong += genome[i] == std::clamp(x, range[0], range[1]) ? 0 : 1;
      }
    }
  }
  CHECK(wrong == 0);
}
