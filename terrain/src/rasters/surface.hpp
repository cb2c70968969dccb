// A raster as a mesh: y is up, x runs east from the centre of the first cell, and z south.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "rasters/format.hpp"

namespace evoterra::terrain {

using Vector3 = std::array<double, 3>;

/// A vertex for each cell that has data, in the order of the rows, and the triangles between them.
class Surface {
 public:
  /// Throws InputError if a height is infinite.
  Surface(const Raster& raster, double exaggeration);

  bool has(std::size_t row, std::size_t column) const {
    return row < heights_.rows && column < heights_.columns && !std::isnan(heights_(row, column));
  }
  Vector3 position(std::size_t row, std::size_t column) const;

  /// Of length 1, from the neighbours that have data.
  Vector3 normal(std::size_t row, std::size_t column) const;

  /// Throws InputError unless there is a triangle, and float32 holds the vertices.
  void check_mesh() const;

  /// Calls `use` with the row and the column of each vertex.
  template <class Use>
  void each_vertex(Use use) const {
    for (std::size_t row = 0; row < heights_.rows; ++row) {
      for (std::size_t column = 0; column < heights_.columns; ++column) {
        if (has(row, column)) use(row, column);
      }
    }
  }

  /// Calls `use` with the numbers of each triangle's vertices, anticlockwise seen from above.
  template <class Use>
  void each_triangle(Use use) const {
    constexpr std::uint32_t absent = ~0U;
    std::vector<std::uint32_t> above(heights_.columns, absent);
    std::vector<std::uint32_t> below(heights_.columns);
    std::uint32_t count = 0;
    for (std::size_t row = 0; row < heights_.rows; ++row, above.swap(below)) {
      for (std::size_t column = 0; column < heights_.columns; ++column) {
        below[column] = has(row, column) ? count++ : absent;
        if (column == 0) continue;
        std::array<std::uint32_t, 4> corners{};
        std::size_t found = 0;
        for (const auto corner :
             {above[column - 1], below[column - 1], below[column], above[column]}) {
          if (corner != absent) corners[found++] = corner;
        }
        if (found >= 3) use(corners[0], corners[1], corners[2]);
        if (found == 4) use(corners[0], corners[2], corners[3]);
      }
    }
  }

 private:
  GridSpan<double> heights_;
  Spacing cell_;
  double exaggeration_;
};

inline constexpr const char* mesh_note =
    "a mesh with y up and the first cell at x = z = 0; it keeps no position or projection";

}  // namespace evoterra::terrain
