// Joins cities by cubic Bezier curves that leave each along one of its streets.
//
// A city is joined to the next one in its row of regions and in its column, and to a diagonal
// neighbour if the two regions beside them both are empty. A road stays within the rectangle of
// regions that its cities span, so each region can tell which roads enter it.
#include <map>

#include "agents/agent.hpp"

namespace evoterra::world {
namespace {

/// The most regions from one city to the next. It bounds the work, whatever the parameters.
constexpr int longest_hop = 8;

/// The end of a street, and the way out of it.
struct Gate {
  Point at, direction;
};

/// The street's end that is furthest towards `goal` and best points at it. Avenues are preferred.
Gate gate_of(const Plan& plan, const City& city, Point goal, const Parameters& parameters) {
  const Point towards = unit(goal - city.centre);
  Gate best;
  double best_merit = -Box::far;
  for (const Road& street : plan.roads) {
    const Point forward = unit(street.points.back() - street.points.front());
    const double bonus = street.width == parameters.road_max_width ? 0.15 : 0;
    for (const Gate gate :
         {Gate{street.points.back(), forward}, Gate{street.points.front(), forward * -1}}) {
      const Point offset = (gate.at - city.centre) * (1 / city.radius);
      const double merit = dot(offset, towards) - 0.3 * std::abs(cross(offset, towards)) +
                           dot(gate.direction, towards) + bonus;
      if (merit <= best_merit) continue;
      best = gate;
      best_merit = merit;
    }
  }
  return best;
}

/// A control point up to `distance` straight ahead of the gate, within `box`.
Point handle(const Gate& gate, double distance, const Box& box) {
  for (int halved = 0; halved < 8 && !box.holds(gate.at + gate.direction * distance); ++halved) {
    distance /= 2;
  }
  return gate.at + gate.direction * distance;
}

Road highway(const Gate& from, const Gate& to, const Box& regions, const Parameters& parameters) {
  const double distance = length(to.at - from.at);
  const Box box = regions.grown(-0.03 * parameters.region_size);
  // A short straight piece at each end clears the junction there.
  const double lead = 0.01 * parameters.region_size;
  const Gate start{from.at + from.direction * lead, from.direction};
  const Gate end{to.at + to.direction * lead, to.direction};
  const Quad control{start.at, handle(start, 0.4 * distance, box), handle(end, 0.4 * distance, box),
                     end.at};

  const auto pieces = static_cast<int>(std::clamp(distance / lead, 32.0, 128.0));
  std::vector<Point> points{from.at};
  for (int piece = 0; piece <= pieces; ++piece) {
    const double t = static_cast<double>(piece) / pieces;
    const double s = 1 - t;
    points.push_back(control[0] + (control[1] - control[0]) * (3 * s * s * t) +
                     (control[2] - control[0]) * (3 * s * t * t) +
                     (control[3] - control[0]) * (t * t * t));
  }
  points.push_back(to.at);
  return {std::move(points), parameters.road_max_width, false};
}

/// Finds the roads between cities that may enter one region.
class HighwayFinder {
 public:
  HighwayFinder(const Plan& home, const Surroundings& world) : home_(home), world_(world) {}

  std::vector<Road> find() {
    along(1, 0);
    along(0, 1);
    for (const int y : {-1, 0}) {
      for (const int x : {-1, 0}) across(x, y);
    }
    return std::move(roads_);
  }

 private:
  /// The plan at an offset from the home region, if it has a city with streets.
  const Plan* town(int x, int y) {
    if (x == 0 && y == 0) return home_.roads.empty() ? nullptr : &home_;
    std::shared_ptr<const Plan>& plan = plans_[{x, y}];
    if (!plan) plan = world_.earlier_plan({home_.region.x + x, home_.region.y + y});
    return plan->roads.empty() ? nullptr : plan.get();
  }

  void along(int x, int y) {
    const Parameters& parameters = world_.parameters;
    const int reach = std::min(
        longest_hop,
        static_cast<int>(parameters.max_nearby_city_distance / parameters.region_size) + 1);
    const auto next = [&](int sign) -> const Plan* {
      for (int hop = 1; hop <= reach; ++hop) {
        if (const Plan* found = town(sign * hop * x, sign * hop * y)) return found;
      }
      return nullptr;
    };
    const Plan* before = next(-1);
    const Plan* after = next(1);
    if (const Plan* here = town(0, 0)) {
      join(before, here);
      join(here, after);
    } else {
      join(before, after);
    }
  }

  /// The diagonals of the four regions from (x, y) on.
  void across(int x, int y) {
    for (const int up : {0, 1}) {
      // The home column is asked first: it is known already, and mostly settles the matter.
      const auto is_empty = [&](int side) {
        return town(x + side, y + (side == up ? 1 : 0)) == nullptr;
      };
      if (!is_empty(-x) || !is_empty(1 + x)) continue;
      join(town(x, y + up), town(x + 1, y + 1 - up));
    }
  }

  void join(const Plan* from, const Plan* to) {
    if (from == nullptr || to == nullptr || !from->city || !to->city) return;
    const Parameters& parameters = world_.parameters;
    const City& start = *from->city;
    const City& end = *to->city;
    const int hop = std::max(to->region.x - from->region.x, to->region.y - from->region.y);
    if (hop > longest_hop) return;
    if (length(end.centre - start.centre) > parameters.max_nearby_city_distance) return;
    Box regions = from->region.box(parameters);
    for (const Point corner : corners_of(to->region.box(parameters))) regions.add(corner);
    roads_.push_back(highway(gate_of(*from, start, end.centre, parameters),
                             gate_of(*to, end, start.centre, parameters), regions, parameters));
  }

  const Plan& home_;
  const Surroundings& world_;
  std::map<std::pair<int, int>, std::shared_ptr<const Plan>> plans_;
  std::vector<Road> roads_;
};

}  // namespace

Agent agents::highways(Settings& /*settings*/) {
  return {.plan = [](Plan& plan, const Surroundings& world) {
    for (Road& road : HighwayFinder(plan, world).find()) {
      // Buildings that came first make way.
      for (std::size_t segment = 0; segment + 1 < road.points.size(); ++segment) {
        const Rectangle clearance = road.clearance(segment, world.parameters);
        std::erase_if(plan.buildings,
                      [&](const Building& one) { return one.footprint.meets(clearance); });
      }
      plan.roads.push_back(std::move(road));
    }
  }};
}

}  // namespace evoterra::world
