#pragma once

#include <array>

#include "evoterra/terrain/grid.hpp"
#include "knots.hpp"

namespace evoterra::world {

/// Bicubic Bezier patches over one chunk and a margin around it.
///
/// The control points beside a knot lie on a line through it, parallel to that through the knots on
/// either side. So the slope is continuous everywhere, and a patch depends on 4 by 4 knots alone.
class Surface {
 public:
  /// Where a coordinate falls: a patch, counted from the chunk's first, and the weights of its
  /// control points for the height and for the rise across the patch.
  struct Place {
    Place(int patch_number, double share);

    int patch;
    std::array<double, 4> weights, slopes;
  };

  struct Sample {
    double height, slope_x, slope_y;
  };

  /// The knots that the surface of chunk (x, y) is made from. `margin` is in patches, and at least
  /// 1, since a chunk's far border belongs to the next patch.
  static KnotSquare knots(const Parameters& parameters, int x, int y, int margin);

  Surface(const Parameters& parameters, const HeightSource& source, const Edits& edits, int x,
          int y, int margin = 1);

  /// The place `step` / `steps` of the way along the chunk. It has the same bits in every chunk.
  Place place(int step, int steps) const;

  /// The place at a distance from the chunk's origin.
  Place place(double distance) const;

  Sample at(const Place& x, const Place& y) const;

  /// Those of the chunk itself.
  terrain::HeightMap control_points() const;

 private:
  int curves_;
  int margin_;
  double patch_size_;
  terrain::HeightMap net_;
};

}  // namespace evoterra::world
