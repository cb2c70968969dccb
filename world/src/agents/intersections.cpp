// Finds where roads meet, by a sweep over their segments from west to east.
#include <tuple>

#include "agents/agent.hpp"

namespace evoterra::world {
namespace {

struct Segment {
  std::size_t road, start;
  Box box;
};

/// Notes the crossing, if there is one, on both roads. `first` was laid first.
void note_crossing(Road& first, std::size_t i, Road& second, std::size_t j, double tolerance) {
  const double first_length = first.along[i + 1] - first.along[i];
  const double second_length = second.along[j + 1] - second.along[j];
  const Point a = (first.points[i + 1] - first.points[i]) * (1 / first_length);
  const Point b = (second.points[j + 1] - second.points[j]) * (1 / second_length);
  const double sine = cross(a, b);
  if (!(std::abs(sine) > 0.1)) return;  // One road goes on from the other.

  const Point between = second.points[j] - first.points[i];
  const double s = cross(between, b) / sine;
  const double t = cross(between, a) / sine;
  if (std::min({s, t, first_length - s, second_length - t}) < -tolerance) return;

  // At a road's own point, the crossing takes that point's very bits.
  Point at = first.points[i] + a * s;
  const auto along = [&](const Road& road, std::size_t start, double distance) {
    for (const std::size_t end : {start, start + 1}) {
      if (std::abs(road.along[start] + distance - road.along[end]) > tolerance) continue;
      at = road.points[end];
      return road.along[end];
    }
    return road.along[start] + distance;
  };
  const double along_second = along(second, j, t);
  const double along_first = along(first, i, s);
  const bool is_square = std::abs(dot(a, b)) < 1e-3;
  first.crossings.push_back({at, along_first, second.width, false});
  second.crossings.push_back({at, along_second, first.width, is_square});
}

void put_in_order(std::vector<Crossing>& crossings) {
  const auto key = [](const Crossing& one) {
    return std::tuple(one.along, one.other_width, one.yields, one.at.x, one.at.y);
  };
  std::sort(crossings.begin(), crossings.end(),
            [&](const Crossing& a, const Crossing& b) { return key(a) < key(b); });
  // A crossing at a point is found from the segments on both sides of it.
  const auto same = [&](const Crossing& a, const Crossing& b) { return key(a) == key(b); };
  crossings.erase(std::unique(crossings.begin(), crossings.end(), same), crossings.end());
}

}  // namespace

Agent agents::intersections(Settings& /*settings*/) {
  return {.plan = [](Plan& plan, const Surroundings& world) {
    const double tolerance = 1e-6 * world.parameters.city_effect_range;
    std::vector<Segment> segments;
    for (std::size_t road = 0; road < plan.roads.size(); ++road) {
      const std::span<const Point> points = plan.roads[road].points;
      for (std::size_t start = 0; start + 1 < points.size(); ++start) {
        segments.push_back({road, start, Box::around(points.subspan(start, 2)).grown(tolerance)});
      }
    }
    std::sort(segments.begin(), segments.end(),
              [](const Segment& a, const Segment& b) { return a.box.low.x < b.box.low.x; });

    for (auto one = segments.begin(); one != segments.end(); ++one) {
      for (auto other = one + 1; other != segments.end(); ++other) {
        if (other->box.low.x > one->box.high.x) break;
        if (one->road == other->road || !one->box.meets(other->box)) continue;
        const Segment& first = one->road < other->road ? *one : *other;
        const Segment& second = one->road < other->road ? *other : *one;
        note_crossing(plan.roads[first.road], first.start, plan.roads[second.road], second.start,
                      tolerance);
      }
    }
    for (Road& road : plan.roads) put_in_order(road.crossings);
  }};
}

}  // namespace evoterra::world
