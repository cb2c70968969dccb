#include "standard/dtlz.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "evoterra/framework/detail/directions.hpp"
#include "evoterra/framework/math.hpp"
#include "evoterra/framework/random.hpp"
#include "standard/functions.hpp"

namespace evoterra::fitness {
namespace {

using std::numbers::pi;

constexpr std::size_t dtlz_front_size = 2000;

/// The paper's g, which is least on the true front.
double dtlz_distance(int number, std::span<const double> rest) {
  double sum = 0;
  for (const double gene : rest) {
    if (number == 1 || number == 3) {
      // 2 sin²(10πx) is the paper's 1 - cos(20πx), without its cancellation near the optimum.
      sum += 100 * (squared(gene - 0.5) + 2 * squared(math::sin(10 * pi * (gene - 0.5))));
    } else {
      sum += number == 6 ? math::pow(gene, 0.1) : number == 7 ? gene : squared(gene - 0.5);
    }
  }
  return number == 7 ? 1 + 9 * sum / static_cast<double>(rest.size()) : sum;
}

std::vector<double> broken_point(std::span<const double> place, double g) {
  std::vector<double> point(place.begin(), place.end());
  double last = (1 + g) * static_cast<double>(place.size() + 1);
  for (const double value : place) last -= value * (1 + math::sin(3 * pi * value));
  point.push_back(last);
  return point;
}

std::vector<double> dtlz_point(int number, std::span<const double> place, double g) {
  if (number == 7) return broken_point(place, g);
  std::vector<double> point(place.size() + 1);
  double rest = number == 1 ? (1 + g) / 2 : 1 + g;
  for (std::size_t i = 0; i < place.size(); ++i) {
    double share = number == 4 ? math::pow(place[i], 100) : place[i];
    if (number >= 5 && i > 0) share = (0.5 + g * share) / (1 + g);
    point[place.size() - i] = rest * (number == 1 ? 1 - share : math::sin(share * pi / 2));
    rest *= number == 1 ? share : math::cos(share * pi / 2);
  }
  point[0] = rest;
  return point;
}

/// Maps a share to the values at which x (1 + sin 3πx) is higher than at any lower x.
double on_broken_front(double share) {
  constexpr double first_end = 0.2514118361;
  constexpr double second_start = 0.6316265307;
  constexpr double second_end = 0.8594008566;
  const double along = share * (first_end + second_end - second_start);
  return along <= first_end ? along : along - first_end + second_start;
}

}  // namespace

std::vector<double> dtlz(int number, std::span<const double> x, std::size_t objectives) {
  return dtlz_point(number, x.first(objectives - 1),
                    dtlz_distance(number, x.subspan(objectives - 1)));
}

std::vector<std::vector<double>> dtlz_front(int number, std::size_t objectives) {
  if (number <= 4) {
    auto front = evoterra::detail::direction_lattice(objectives, dtlz_front_size);
    for (std::vector<double>& point : front) {
      const double length = number == 1 ? 2 : std::sqrt(sphere(point));
      for (double& value : point) value /= length;
    }
    return front;
  }
  std::vector<std::vector<double>> front;
  std::vector<double> place(objectives - 1);
  Random random(0, "true front");
  for (std::size_t i = 0; i < dtlz_front_size; ++i) {
    place[0] = static_cast<double>(i) / (dtlz_front_size - 1);
    if (number == 7) {
      for (double& share : std::span(place).subspan(1)) share = random.uniform();
      std::ranges::transform(place, place.begin(), on_broken_front);
    }
    front.push_back(dtlz_point(number, place, number == 7 ? 1 : 0));
  }
  return front;
}

}  // namespace evoterra::fitness
