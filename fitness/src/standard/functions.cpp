#include "standard/functions.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "evoterra/framework/math.hpp"

namespace evoterra::fitness {
namespace {

using std::numbers::pi;

double squared(double x) { return x * x; }

/// The ZDT functions' g, which is 1 on the Pareto front.
double zdt_distance(std::span<const double> x) {
  return 1 + 9 * std::accumulate(x.begin() + 1, x.end(), 0.0) / static_cast<double>(x.size() - 1);
}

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

std::vector<double> zdt1(std::span<const double> x) {
  const double g = zdt_distance(x);
  return {x[0], g * (1 - std::sqrt(x[0] / g))};
}

std::vector<double> zdt2(std::span<const double> x) {
  const double g = zdt_distance(x);
  return {x[0], g * (1 - squared(x[0] / g))};
}

std::vector<double> zdt3(std::span<const double> x) {
  const double g = zdt_distance(x);
  return {x[0], g * (1 - std::sqrt(x[0] / g) - x[0] / g * math::sin(10 * pi * x[0]))};
}

std::vector<double> dtlz2(std::span<const double> x, std::size_t objectives) {
  double g = 0;
  for (const double gene : x.subspan(objectives - 1)) g += squared(gene - 0.5);
  std::vector<double> point(objectives);
  double radius = 1 + g;
  for (std::size_t i = 0; i + 1 < objectives; ++i) {
    point[objectives - 1 - i] = radius * math::sin(x[i] * pi / 2);
    radius *= math::cos(x[i] * pi / 2);
  }
  point[0] = radius;
  return point;
}

}  // namespace evoterra::fitness
