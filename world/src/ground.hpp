#pragma once

#include <cstdint>
#include <vector>

#include "geometry.hpp"
#include "mesh.hpp"
#include "surface.hpp"
#include "tessellation.hpp"

namespace evoterra::world {

/// The triangles of one chunk's terrain at one level of detail, and what it takes to set things on
/// them. Points are measured from the chunk's origin.
class Ground {
 public:
  /// The patches beyond the chunk that its surface must cover for `lowest_under`.
  static int margin(const Parameters& parameters);

  Ground(const Parameters& parameters, const Surface& surface, int level);

  Mesh mesh() const;

  /// Adds the part of the terrain that lies within both `shape` and `window`, raised by `lift`.
  void drape(const Quad& shape, const Quad& window, double lift, Mesh& mesh) const;

  /// The lowest point of the triangles under a building whose centre is in the chunk. Where it
  /// reaches into a neighbour, that may be shown at any level, so all count.
  double lowest_under(const Quad& footprint) const;

  /// The height of the smooth surface, which is the same at every level.
  double height(Point point) const;

 private:
  Point position(GridPoint point) const;
  Vertex vertex(GridPoint point) const;

  /// Calls `visit(piece, triangle)` for each triangle that `shape` covers a piece of, in the chunk
  /// that starts at `corner`.
  template <class Visit>
  void cover(const Quad& shape, GridPoint corner, int level, Visit visit) const;

  const Surface& surface_;
  int size_;
  int steps_;
  int level_;
  std::vector<Vertex> vertices_;
  std::vector<std::int32_t> numbers_;  ///< Of each grid point's vertex; -1 if this level has none.
};

}  // namespace evoterra::world
