// Turns the plans into meshes that sit on the terrain.
#include <string>

#include "agents/agent.hpp"
#include "agents/building_model.hpp"
#include "ground.hpp"

namespace evoterra::world {
namespace {

/// The surface of a road from `from` to `to`, which lie on the given segment or in line with it.
Quad road_piece(const Road& road, std::size_t segment, double from, double to, Point origin) {
  const auto direction = [&](std::size_t i) { return unit(road.points[i + 1] - road.points[i]); };
  const Point ahead = direction(segment);
  // Where two segments meet, they share an edge.
  const bool joins_last = segment > 0 && from == road.along[segment];
  const bool joins_next = segment + 2 < road.points.size() && to == road.along[segment + 1];
  const auto side = [&](Point other) { return left_of(ahead + other) * (road.width / 4); };
  const Point first_side = side(joins_last ? direction(segment - 1) : ahead);
  const Point last_side = side(joins_next ? direction(segment + 1) : ahead);
  const Point first = road.points[segment] - origin + ahead * (from - road.along[segment]);
  const Point last = road.points[segment] - origin + ahead * (to - road.along[segment]);
  return {first - first_side, last - last_side, last + last_side, first + first_side};
}

Container road_models(const Site& site, const Box& chunk) {
  Container roads{.name = "roads"};
  const Box local{{}, chunk.high - chunk.low};
  const double lift = site.parameters.road_max_width / 128;
  for (const auto& plan : site.plans) {
    // Each region paves its own part of a road that they share.
    const Box region = plan->region.box(site.parameters);
    const Quad window = corners_of({region.low - chunk.low, region.high - chunk.low});
    for (const Road& road : plan->roads) {
      if (road.width == 0) continue;
      for (std::size_t i = 0; i + 1 < road.points.size(); ++i) {
        const Box near = Box::around(std::span(road.points).subspan(i, 2));
        if (!near.grown(site.parameters.road_max_width).meets(chunk)) continue;
        for (const Stretch& paved : road.paved) {
          const double from = i == 0 ? paved.from : std::max(paved.from, road.along[i]);
          const bool is_last = i + 2 == road.points.size();
          const double to = is_last ? paved.to : std::min(paved.to, road.along[i + 1]);
          if (from >= to) continue;
          const Quad piece = road_piece(road, i, from, to, chunk.low);
          if (Box::around(piece).meets(local)) site.ground.drape(piece, window, lift, roads.mesh);
        }
      }
    }
  }
  return roads;
}

Container building_models(const Site& site, const Box& chunk, int level) {
  Container buildings{.name = "buildings"};
  for (const auto& plan : site.plans) {
    const Building* previous = nullptr;
    for (const Building& building : plan->buildings) {
      if (!chunk.holds(building.footprint.centre)) continue;
      if (previous == nullptr || previous->block != building.block) {
        buildings.children.push_back({.name = "block_" + std::to_string(plan->region.x) + "_" +
                                              std::to_string(plan->region.y) + "_" +
                                              std::to_string(building.block)});
      }
      previous = &building;
      Building local = building;
      local.footprint.centre = building.footprint.centre - chunk.low;
      add_building(local, site.ground, level, buildings.children.back().mesh);
    }
  }
  return buildings;
}

}  // namespace

Agent agents::models(Settings& /*settings*/) {
  return {.build = [](const Site& site, Chunk& chunk) {
    chunk.contents.children.push_back(road_models(site, site.box));
    chunk.contents.children.push_back(building_models(site, site.box, chunk.level));
  }};
}

}  // namespace evoterra::world
