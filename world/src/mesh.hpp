#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "evoterra/world/chunk.hpp"

namespace evoterra::world {

/// x, y and height. A mesh has the last two the other way round, and so the opposite winding.
using Vector = std::array<double, 3>;

struct Vertex {
  Vector position;
  Vector normal;  ///< Of any length but 0.
};

inline std::uint32_t vertex_count(const Mesh& mesh) {
  return static_cast<std::uint32_t>(mesh.positions.size() / 3);
}

void add_vertex(Mesh& mesh, const Vertex& vertex);
void add_triangle(Mesh& mesh, std::uint32_t a, std::uint32_t b, std::uint32_t c);

/// Makes a convex face of the vertices from `first` on.
void add_face(Mesh& mesh, std::uint32_t first);

/// Drops what is empty, fits the boxes, and frees spare memory.
void seal(Container& container);

/// The meshes of a container and of all within it, as one.
Mesh merged(const Container& container);

/// The memory that it holds.
std::size_t bytes_of(const Container& container);

}  // namespace evoterra::world
