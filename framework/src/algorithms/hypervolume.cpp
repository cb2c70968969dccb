#include "algorithms/hypervolume.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <iterator>
#include <map>
#include <numeric>

#include "evoterra/framework/random.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra {
namespace {

/// The sides of what one point dominates, with the reference point as the origin.
using Box = std::vector<double>;

/// A union of rectangles that share the origin as a corner.
class Staircase {
 public:
  void add(double width, double height) {
    auto step = steps_.lower_bound(width);
    double covered = step == steps_.end() ? 0 : step->second;
    if (covered >= height) return;
    if (step != steps_.end() && step->first == width) step = steps_.erase(step);
    double right = width;
    while (step != steps_.begin() && std::prev(step)->second <= height) {
      --step;
      area_ += (right - step->first) * (height - covered);
      right = step->first;
      covered = step->second;
      step = steps_.erase(step);
    }
    area_ += (right - (step == steps_.begin() ? 0 : std::prev(step)->first)) * (height - covered);
    steps_.emplace_hint(step, width, height);
  }

  double area() const { return area_; }

 private:
  std::map<double, double> steps_;  ///< From width to height; the wider, the lower.
  double area_ = 0;
};

/// The volume of the boxes' union in the first `axes` axes, in slices across the last of them.
double sliced_volume(std::vector<const Box*> boxes, std::size_t axes) {
  const auto depth = [axes](const Box* box) { return (*box)[axes - 1]; };
  std::ranges::stable_sort(boxes, std::greater{}, depth);
  Staircase stairs;
  std::vector<const Box*> through;
  double volume = 0;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const double thickness = depth(boxes[i]) - (i + 1 < boxes.size() ? depth(boxes[i + 1]) : 0);
    if (axes == 3) {
      stairs.add((*boxes[i])[0], (*boxes[i])[1]);
      volume += thickness * stairs.area();
    } else {
      through.push_back(boxes[i]);
      if (thickness > 0) volume += thickness * sliced_volume(through, axes - 1);
    }
  }
  return volume;
}

/// Karp and Luby's estimator: a point of a box, drawn by volume, counts for one over the number of
/// boxes that hold it. Its relative error stays small however little of their hull the boxes fill.
Hypervolume sampled_volume(const std::vector<Box>& boxes) {
  std::vector<double> wheel;
  for (const Box& box : boxes) {
    const double volume = std::accumulate(box.begin(), box.end(), 1.0, std::multiplies{});
    wheel.push_back(volume + (wheel.empty() ? 0 : wheel.back()));
  }
  const std::size_t samples = std::clamp<std::size_t>(20'000'000 / boxes.size(), 2000, 100'000);
  Random random(0, "hypervolume");
  double sum = 0;
  double squares = 0;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    const double ball = (1 - random.uniform()) * wheel.back();
    Box point = boxes[std::ranges::lower_bound(wheel, ball) - wheel.begin()];
    for (double& side : point) side *= random.uniform();
    const auto holders = std::ranges::count_if(
        boxes, [&](const Box& box) { return std::ranges::equal(point, box, std::less_equal{}); });
    const double share = 1 / static_cast<double>(holders);
    sum += share;
    squares += share * share;
  }
  const auto count = static_cast<double>(samples);
  const double variance = std::max(0.0, squares - sum * sum / count) / (count - 1);
  return {wheel.back() * sum / count, wheel.back() * std::sqrt(variance / count)};
}

bool is_quick_to_slice(std::size_t boxes, std::size_t axes) {
  double rectangles = 1;
  for (std::size_t level = 0; level + 2 < axes; ++level) {
    rectangles *= static_cast<double>(boxes + level) / static_cast<double>(level + 1);
  }
  return axes == 3 || rectangles <= 5e6;
}

double area_of(std::span<const double> sides) {
  std::vector<std::pair<double, double>> boxes(sides.size() / 2);
  for (std::size_t i = 0; i < boxes.size(); ++i) boxes[i] = {sides[2 * i], sides[2 * i + 1]};
  std::ranges::sort(boxes, std::greater{});
  double area = 0;
  double covered = 0;
  for (const auto& [width, height] : boxes) {
    area += width * std::max(0.0, height - covered);
    covered = std::max(covered, height);
  }
  return area;
}

double volume_of(std::span<const double> sides) {
  std::vector<std::pair<double, std::size_t>> depths(sides.size() / 3);
  for (std::size_t i = 0; i < depths.size(); ++i) depths[i] = {sides[3 * i + 2], 3 * i};
  std::ranges::sort(depths, std::greater{});
  depths.emplace_back(0, 0);
  Staircase stairs;
  double volume = 0;
  for (std::size_t i = 0; i + 1 < depths.size(); ++i) {
    stairs.add(sides[depths[i].second], sides[depths[i].second + 1]);
    volume += (depths[i].first - depths[i + 1].first) * stairs.area();
  }
  return volume;
}

/// The boxes' hull is a union of thin cones from the origin to its far faces. The boxes fill a
/// share t^axes of a cone if they reach along the share t of its length.
Hypervolume volume_by_cones(std::span<const double> sides, std::size_t axes) {
  constexpr std::size_t cones = 256;
  using Shares = std::array<float, cones>;
  std::vector<double> hull(axes);
  for (std::size_t first = 0; first < sides.size(); first += axes) {
    for (std::size_t i = 0; i < axes; ++i) hull[i] = std::max(hull[i], sides[first + i]);
  }
  Random random(0, "hypervolume");
  std::vector<Shares> per_end(axes);  // One over the coordinates at which the cones end.
  for (std::size_t axis = 0; axis < axes; ++axis) {
    for (std::size_t cone = 0; cone < cones; ++cone) {
      per_end[axis][cone] = cone % axes == axis ? 1 : 1 / static_cast<float>(1 - random.uniform());
    }
  }
  Shares reach{};
  for (std::size_t first = 0; first < sides.size(); first += axes) {
    Shares inside;
    inside.fill(1);
    for (std::size_t axis = 0; axis < axes; ++axis) {
      const auto side = static_cast<float>(sides[first + axis] / hull[axis]);
      const float* const factors = per_end[axis].data();
      for (std::size_t i = 0; i < cones; ++i) {
        const float share = side * factors[i];
        inside[i] = inside[i] < share ? inside[i] : share;
      }
    }
    for (std::size_t i = 0; i < cones; ++i) reach[i] = reach[i] > inside[i] ? reach[i] : inside[i];
  }
  double sum = 0;
  double squares = 0;
  for (const double share : reach) {
    double filled = 1;
    for (std::size_t axis = 0; axis < axes; ++axis) filled *= share;
    sum += filled;
    squares += filled * filled;
  }
  const double whole = std::accumulate(hull.begin(), hull.end(), 1.0, std::multiplies{});
  const double variance = std::max(0.0, squares - sum * sum / cones) / (cones - 1);
  return {whole * sum / cones, whole * std::sqrt(variance / cones)};
}

}  // namespace

Hypervolume detail::quick_hypervolume(std::span<const double> sides, std::size_t axes) {
  if (sides.empty()) return {};
  if (axes == 1) return {std::ranges::max(sides)};
  if (axes <= 3) return {axes == 2 ? area_of(sides) : volume_of(sides)};
  return volume_by_cones(sides, axes);
}

Hypervolume hypervolume(std::span<const std::vector<double>> points,
                        std::span<const double> reference) {
  const std::size_t axes = std::max<std::size_t>(reference.size(), 3);
  std::vector<Box> boxes;
  for (const std::vector<double>& point : points) {
    if (point.size() != reference.size()) {
      throw InputError(fmt::format("the reference point has {} numbers for {} objectives",
                                   reference.size(), point.size()));
    }
    if (!std::ranges::equal(point, reference, std::less{})) continue;
    std::ranges::transform(reference, point, boxes.emplace_back(axes, 1).begin(), std::minus{});
  }
  if (!is_quick_to_slice(boxes.size(), axes)) return sampled_volume(boxes);
  std::vector<const Box*> all;
  all.reserve(boxes.size());
  for (const Box& box : boxes) all.push_back(&box);
  return {sliced_volume(all, axes)};
}

}  // namespace evoterra
