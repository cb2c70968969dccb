#include "standard/zdt.hpp"

#include <cmath>
#include <numbers>
#include <numeric>

#include "evoterra/framework/math.hpp"
#include "standard/functions.hpp"

namespace evoterra::fitness {
namespace {

using std::numbers::pi;

/// The paper's g, which is 1 on the true front.
double zdt_distance(int number, std::span<const double> rest) {
  if (number == 4) {
    double sum = 1;
    // 20 sin²(2πx) is the paper's 10 - 10 cos(4πx), without its cancellation near the optimum.
    for (const double gene : rest) sum += squared(gene) + 20 * squared(math::sin(2 * pi * gene));
    return sum;
  }
  const double sum = std::accumulate(rest.begin(), rest.end(), 0.0);
  const auto count = static_cast<double>(rest.size());
  return 1 + (number == 6 ? 9 * std::sqrt(std::sqrt(sum / count)) : 9 * sum / count);
}

double zdt_second(int number, double first, double g) {
  if (number == 2 || number == 6) return g * (1 - squared(first / g));
  if (number == 3) return g * (1 - std::sqrt(first / g) - first / g * math::sin(10 * pi * first));
  return g * (1 - std::sqrt(first / g));
}

}  // namespace

std::vector<double> zdt(int number, std::span<const double> x) {
  double first = x[0];
  if (number == 6) {
    const double wave = squared(math::sin(6 * pi * first));
    first = 1 - math::exp(-4 * first) * (wave * wave * wave);
  }
  return {first, zdt_second(number, first, zdt_distance(number, x.subspan(1)))};
}

std::vector<double> zdt5(std::span<const std::uint8_t> bits) {
  const auto ones = [&](std::size_t first, std::size_t count) {
    return std::accumulate(&bits[first], &bits[first] + count, 0.0);
  };
  double g = 0;
  for (std::size_t first = zdt5_head; first < bits.size(); first += zdt5_block) {
    const double set = ones(first, zdt5_block);
    g += set == zdt5_block ? 1 : 2 + set;
  }
  const double head = 1 + ones(0, zdt5_head);
  return {head, g / head};
}

std::vector<std::vector<double>> zdt_front(int number) {
  constexpr int steps = 999;
  const double lowest = number == 6 ? 0.2807753188 : 0;  // The least first objective there is.
  std::vector<std::vector<double>> front;
  for (int step = 0; step <= steps; ++step) {
    const double first = lowest + (1 - lowest) * step / steps;
    const double second = zdt_second(number, first, 1);
    if (front.empty() || second < front.back()[1]) front.push_back({first, second});
  }
  return front;
}

std::vector<std::vector<double>> zdt5_front(std::size_t length) {
  const double blocks = static_cast<double>(length - zdt5_head) / zdt5_block;
  std::vector<std::vector<double>> front;
  for (std::size_t set = 0; set <= zdt5_head; ++set) {
    const auto head = static_cast<double>(1 + set);
    front.push_back({head, blocks / head});
  }
  return front;
}

}  // namespace evoterra::fitness
