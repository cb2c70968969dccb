#include "mesh.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace evoterra::world {
namespace {

void append_all(Mesh& whole, const Container& container) {
  const Mesh& part = container.mesh;
  const std::uint32_t offset = vertex_count(whole);
  whole.positions.insert(whole.positions.end(), part.positions.begin(), part.positions.end());
  whole.normals.insert(whole.normals.end(), part.normals.begin(), part.normals.end());
  whole.colors.insert(whole.colors.end(), part.colors.begin(), part.colors.end());
  for (const std::uint32_t index : part.indices) whole.indices.push_back(offset + index);
  for (const Container& child : container.children) append_all(whole, child);
}

}  // namespace

void add_vertex(Mesh& mesh, const Vertex& vertex) {
  const Vector& normal = vertex.normal;
  const double scale =
      1 / std::sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
  for (const std::size_t axis : {0, 2, 1}) {
    mesh.positions.push_back(static_cast<float>(vertex.position[axis]));
    mesh.normals.push_back(static_cast<float>(normal[axis] * scale));
  }
}

void add_triangle(Mesh& mesh, std::uint32_t a, std::uint32_t b, std::uint32_t c) {
  for (const std::uint32_t index : {a, c, b}) mesh.indices.push_back(index);
}

void add_face(Mesh& mesh, std::uint32_t first) {
  for (std::uint32_t last = first + 2; last < vertex_count(mesh); ++last) {
    add_triangle(mesh, first, last - 1, last);
  }
}

void seal(Container& container) {
  for (Container& child : container.children) seal(child);
  std::erase_if(container.children, [](const Container& child) {
    return child.children.empty() && child.mesh.indices.empty();
  });

  container.lowest.fill(std::numeric_limits<float>::max());
  container.highest.fill(std::numeric_limits<float>::lowest());
  const auto hold = [&](const float* point) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      container.lowest[axis] = std::min(container.lowest[axis], point[axis]);
      container.highest[axis] = std::max(container.highest[axis], point[axis]);
    }
  };
  Mesh& mesh = container.mesh;
  for (std::size_t i = 0; i < mesh.positions.size(); i += 3) hold(&mesh.positions[i]);
  for (const Container& child : container.children) {
    hold(child.lowest.data());
    hold(child.highest.data());
  }
  mesh = Mesh(mesh);  // A copy has no spare room.
}

Mesh merged(const Container& container) {
  Mesh whole;
  append_all(whole, container);
  return whole;
}

std::size_t bytes_of(const Container& container) {
  const Mesh& mesh = container.mesh;
  std::size_t bytes = container.name.capacity() + mesh.colors.capacity() +
                      sizeof(float) * (mesh.positions.capacity() + mesh.normals.capacity()) +
                      sizeof(std::uint32_t) * mesh.indices.capacity() +
                      sizeof(Container) * container.children.capacity();
  for (const Container& child : container.children) bytes += bytes_of(child);
  return bytes;
}

}  // namespace evoterra::world
