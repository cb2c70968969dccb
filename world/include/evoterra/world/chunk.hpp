// What a world is made of. Lengths are in metres; x points east and y south, as in a raster.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace evoterra::world {

/// The levels of detail run from 0, the finest, to 4.
inline constexpr int levels_of_detail = 5;

/// A chunk's x and y are within this of 0.
inline constexpr int max_coordinate = 1'000'000;

/// The chunks from (x0, y0) to (x1, y1), both corners included.
struct ChunkRange {
  int x0 = 0, y0 = 0, x1 = 0, y1 = 0;
};

/// Triangles, counter-clockwise as seen from outside.
struct Mesh {
  std::vector<float> positions;      ///< x, height and y of each vertex, as in glTF.
  std::vector<float> normals;        ///< Likewise, of unit length.
  std::vector<std::uint8_t> colors;  ///< Linear red, green, blue and alpha of each vertex, or none.
  std::vector<std::uint32_t> indices;  ///< Three vertices for each triangle.

  bool operator==(const Mesh&) const = default;
};

/// A mesh and further containers, with the smallest box that holds them all.
struct Container {
  std::string name;
  std::array<float, 3> lowest{}, highest{};
  Mesh mesh;
  std::vector<Container> children;

  bool operator==(const Container&) const = default;
};

/// One square of a world at one level of detail.
struct Chunk {
  int x = 0, y = 0, level = 0;

  /// The corner from which its x and y are measured, so that floats serve at any distance.
  std::array<double, 2> origin{};

  /// Holds "terrain" and, where there are any, "roads" and "buildings". The buildings of a city
  /// block share a container.
  Container contents;

  bool operator==(const Chunk&) const = default;
};

}  // namespace evoterra::world
