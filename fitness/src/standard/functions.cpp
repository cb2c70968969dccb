#include "standard/functions.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "evoterra/framework/math.hpp"

namespace evoterra::fitness {
namespace {

using std::numbers::pi;

}  // namespace

double sphere(std::span<const double> x) {
  return std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
}

double rosenbrock(std::span<const double> x) {
  double sum = 0;
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    sum += 100 * squared(x[i + 1] - squared(x[i])) + squared(1 - x[i]);
  }
  return sum;
}

double rastrigin(std::span<const double> x) {
  double sum = 0;
  // 20 sin²(πx) is the usual 10 - 10 cos(2πx), without its cancellation near the optimum.
  for (const double gene : x) sum += squared(gene) + 20 * squared(math::sin(pi * gene));
  return sum;
}

double ackley(std::span<const double> x) {
  const auto count = static_cast<double>(x.size());
  double waves = 0;
  for (const double gene : x) waves += math::cos(2 * pi * gene);
  return 20 * (1 - math::exp(-0.2 * std::sqrt(sphere(x) / count))) +
         (math::exp(1) - math::exp(waves / count));
}

}  // namespace evoterra::fitness
