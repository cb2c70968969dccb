// Worlds, and plain geometry that shares nothing with the code under test.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "evoterra/framework/registry.hpp"
#include "evoterra/world/height_source.hpp"
#include "evoterra/world/world.hpp"

namespace worlds {

using Spot = std::array<double, 3>;
using Triangle = std::array<Spot, 3>;

/// A world whose height is `height(x, y)`, with any further keys.
template <class Height>
evoterra::world::World shaped(Height height, const std::string& keys = "") {
  using namespace evoterra;
  const world::HeightSource source = [=](std::span<const double> xs, std::span<const double> ys) {
    terrain::HeightMap heights(ys.size(), xs.size());
    for (std::size_t i = 0; i < heights.size(); ++i) {
      heights.cells()[i] = height(xs[i % xs.size()], ys[i / xs.size()]);
    }
    return heights;
  };
  return world::World(
      R"({"height": "test")" + (keys.empty() ? "" : ", " + keys) + "}",
      [=](Registry& registry) { registry.add(world::height_role, "test", "", source); });
}

/// Gentle enough for a city anywhere.
inline double hills(double x, double y) { return 3 * std::sin(x / 70) + 2 * std::cos(y / 45); }

/// Small regions with coarse chunks, so that a few chunks hold whole cities and their highways.
inline const std::string small_regions =
    R"("region_size": 900, "city_effect_range": 330, "curves_per_chunk_size": 4)";

// How many of the default agents have worked on a plan.
inline constexpr std::size_t after_cities = 2;
inline constexpr std::size_t after_streets = 3;
inline constexpr std::size_t after_buildings = 7;
inline constexpr std::size_t after_cleanup = 8;

inline const evoterra::world::Container& part(const evoterra::world::Chunk& chunk,
                                              const std::string& name) {
  static const evoterra::world::Container none;
  for (const auto& child : chunk.contents.children) {
    if (child.name == name) return child;
  }
  return none;
}

/// x, y and height, in the world's coordinates.
inline Spot spot(const evoterra::world::Chunk& chunk, const evoterra::world::Mesh& mesh,
                 std::size_t vertex) {
  const float* at = &mesh.positions.at(3 * vertex);
  return {chunk.origin[0] + at[0], chunk.origin[1] + at[2], at[1]};
}

/// Those that face up have a positive area.
inline std::vector<Triangle> triangles(const evoterra::world::Chunk& chunk,
                                       const evoterra::world::Mesh& mesh) {
  std::vector<Triangle> all(mesh.indices.size() / 3);
  for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
    all[i / 3][2 - i % 3] = spot(chunk, mesh, mesh.indices[i]);
  }
  return all;
}

/// In the plane of x and y, with a sign.
inline double area(const Spot& a, const Spot& b, const Spot& c) {
  return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
}

/// Whether two convex outlines overlap, as seen from above: no side of either has all of the other
/// outside it.
template <class First, class Second>
bool overlap(const First& first, const Second& second) {
  const auto separates = [](const auto& own, const auto& other) {
    for (std::size_t i = 0; i < own.size(); ++i) {
      const auto is_inside = [&](const Spot& at) {
        return area(own[i], own[(i + 1) % own.size()], at) > 0;
      };
      if (std::none_of(other.begin(), other.end(), is_inside)) return true;
    }
    return false;
  };
  return !separates(first, second) && !separates(second, first);
}

inline std::optional<double> height_on(const std::vector<Triangle>& surface, const Spot& at) {
  for (const auto& [a, b, c] : surface) {
    const double u = area(at, b, c);
    if (u < -1e-4) continue;
    const double v = area(a, at, c);
    const double w = area(a, b, at);
    if (v >= -1e-4 && w >= -1e-4) return (u * a[2] + v * b[2] + w * c[2]) / (u + v + w);
  }
  return std::nullopt;
}

}  // namespace worlds
