#include "algorithms/directions/rays.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "evoterra/framework/detail/directions.hpp"

namespace evoterra::detail {

Rays::Rays(std::size_t objectives, std::size_t count)
    : count_(count), components_(objectives * count) {
  const std::vector<std::vector<double>> directions = spread_directions(objectives, count);
  for (std::size_t ray = 0; ray < count; ++ray) {
    const std::vector<double>& weights = directions[ray];
    const double length =
        std::sqrt(std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0));
    for (std::size_t axis = 0; axis < objectives; ++axis) {
      components_[axis * count + ray] = weights[axis] / length;
    }
  }
}

std::vector<double> Rays::along_all(std::span<const double> point) const {
  std::vector<double> along(count_);
  double* const sums = along.data();
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    const double* const components = &components_[axis * count_];
    const double value = point[axis];
#pragma omp simd
    for (std::size_t ray = 0; ray < along.size(); ++ray) sums[ray] += value * components[ray];
  }
  return along;
}

std::size_t Rays::nearest(std::span<const double> point) const {
  const std::vector<double> along = along_all(point);
  return static_cast<std::size_t>(std::ranges::find(along, std::ranges::max(along)) -
                                  along.begin());
}

std::vector<std::size_t> Rays::neighborhoods(std::size_t count) const {
  std::vector<std::size_t> all;
  std::vector<double> tip(objectives());
  std::vector<std::pair<double, std::size_t>> others(count_);
  for (std::size_t ray = 0; ray < count_; ++ray) {
    for (std::size_t axis = 0; axis < tip.size(); ++axis) tip[axis] = component(ray, axis);
    const std::vector<double> cosines = along_all(tip);
    for (std::size_t i = 0; i < count_; ++i) others[i] = {i == ray ? -2 : -cosines[i], i};
    std::partial_sort(others.begin(), others.begin() + static_cast<std::ptrdiff_t>(count),
                      others.end());
    for (std::size_t i = 0; i < count; ++i) all.push_back(others[i].second);
  }
  return all;
}

Rays::Projection Rays::project(std::span<const double> point, std::size_t ray) const {
  double along = 0;
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    along += point[axis] * component(ray, axis);
  }
  double squares = 0;
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    const double gap = point[axis] - along * component(ray, axis);
    squares += gap * gap;
  }
  return {along, std::sqrt(squares)};
}

}  // namespace evoterra::detail
