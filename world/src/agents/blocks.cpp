// Finds city blocks: the streets' nodes are triangulated after Delaunay, and triangles that no
// street divides are merged into polygons.
#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>
#include <map>

#include "agents/agent.hpp"
#include "agents/components.hpp"

namespace evoterra::world {
namespace {

using Diagram = boost::polygon::voronoi_diagram<double>;

/// The streets as a graph. Nodes have whole coordinates, as Boost.Polygon asks, in the city's own
/// axes, where the nodes of a street stay in line when they are rounded.
struct StreetGraph {
  StreetGraph(const Plan& plan, const City& city) {
    std::map<std::pair<int, int>, std::size_t> numbers;
    const auto node = [&](Point point) {
      const Point local = city.to_local(point) * (0x1p14 / city.radius);
      const std::pair place{static_cast<int>(std::floor(local.x + 0.5)),
                            static_cast<int>(std::floor(local.y + 0.5))};
      const auto [entry, is_new] = numbers.try_emplace(place, points.size());
      if (is_new) {
        points.push_back(point);
        places.push_back(place);
      }
      return entry->second;
    };
    for (const Road& road : plan.roads) {
      if (!road.is_street) continue;
      std::size_t last = node(road.points.front());
      const auto go_to = [&](Point point) {
        const std::size_t next = node(point);
        if (next != last) widths[std::minmax(last, next)] = road.width;
        last = next;
      };
      auto crossing = road.crossings.begin();
      for (std::size_t i = 1; i < road.points.size(); ++i) {
        for (; crossing != road.crossings.end() && crossing->along < road.along[i]; ++crossing) {
          go_to(crossing->at);
        }
        go_to(road.points[i]);
      }
    }
  }

  std::vector<Point> points;
  std::vector<std::pair<int, int>> places;
  std::map<Link, double> widths;  ///< Of the street between two nodes, the lower first.
};

/// The sides of each merged polygon, with the polygon on their left.
std::vector<std::vector<Link>> merged_triangles(const StreetGraph& streets) {
  // A vertex of the Voronoi diagram stands for a Delaunay triangle, and an edge for the side that
  // two triangles share. An edge that has no end leads out of the city.
  boost::polygon::default_voronoi_builder builder;
  for (const auto& [x, y] : streets.places) builder.insert_point(x, y);
  Diagram diagram;
  builder.construct(&diagram);

  const std::size_t outside = diagram.num_vertices();
  const auto triangle = [&](const Diagram::vertex_type* vertex) -> std::size_t {
    return vertex == nullptr ? outside : vertex - diagram.vertices().data();
  };
  const auto side = [](const Diagram::edge_type& edge) {
    return Link{edge.cell()->source_index(), edge.twin()->cell()->source_index()};
  };
  std::vector<Link> undivided;
  for (const Diagram::edge_type& edge : diagram.edges()) {
    if (side(edge).first < side(edge).second && !streets.widths.contains(side(edge))) {
      undivided.emplace_back(triangle(edge.vertex0()), triangle(edge.vertex1()));
    }
  }

  const std::vector<std::size_t> polygon = components(outside + 1, undivided);
  std::vector<std::vector<Link>> sides(outside + 1);
  for (const Diagram::edge_type& edge : diagram.edges()) {
    const std::size_t left = polygon[triangle(edge.vertex1())];
    if (left != polygon[outside] && left != polygon[triangle(edge.vertex0())]) {
      sides[left].push_back(side(edge));
    }
  }
  return sides;
}

/// The nodes around a polygon, from the lowest on. None unless its sides form one simple ring.
std::vector<std::size_t> ring_of(const std::vector<Link>& sides) {
  const std::map<std::size_t, std::size_t> next(sides.begin(), sides.end());
  if (next.empty() || next.size() != sides.size()) return {};
  std::vector<std::size_t> ring{next.begin()->first};
  while (next.at(ring.back()) != ring.front()) ring.push_back(next.at(ring.back()));
  if (ring.size() != sides.size()) return {};
  return ring;
}

}  // namespace

Agent agents::blocks(Settings& /*settings*/) {
  return {.plan = [](Plan& plan, const Surroundings& /*world*/) {
    if (!plan.city) return;
    const StreetGraph streets(plan, *plan.city);
    std::vector<std::vector<std::size_t>> rings;
    for (const std::vector<Link>& sides : merged_triangles(streets)) {
      if (auto ring = ring_of(sides); !ring.empty()) rings.push_back(std::move(ring));
    }
    std::sort(rings.begin(), rings.end());  // Boost's own order is not promised.

    for (const std::vector<std::size_t>& ring : rings) {
      Block& block = plan.blocks.emplace_back();
      for (std::size_t i = 0; i < ring.size(); ++i) {
        block.outline.push_back(streets.points[ring[i]]);
        block.widths.push_back(
            streets.widths.at(std::minmax(ring[i], ring[(i + 1) % ring.size()])));
      }
    }
  }};
}

}  // namespace evoterra::world
