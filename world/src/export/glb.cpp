// Binary glTF. Vertices are measured from their chunk's corner, and chunks from the first chunk's,
// so only the root node holds a large number.
#include "evoterra/terrain/detail/gltf_model.hpp"
#include "export/formats.hpp"
#include "mesh.hpp"

namespace evoterra::world {
namespace {

using terrain::GltfModel;

/// Linear red, green and blue of each part. Buildings bring their own.
constexpr std::array<std::array<double, 3>, 3> part_colors{
    {{0.2, 0.3, 0.1}, {0.06, 0.06, 0.065}, {1, 1, 1}}};

GltfModel::Node node_at(std::string name, std::array<double, 2> at, std::array<double, 2> origin) {
  return {std::move(name), std::array{at[0] - origin[0], 0.0, at[1] - origin[1]}};
}

}  // namespace

void write_glb(const Scene& scene, std::ostream& stream) {
  std::size_t bytes = 0;
  for (const auto& chunk : scene.chunks) bytes += bytes_of(chunk->contents);
  GltfModel model(bytes);

  const std::array<double, 2> corner = scene.chunks.front()->origin;
  GltfModel::Node root = node_at("world", corner, scene.origin);
  for (std::size_t kind = 0; kind < part_names.size(); ++kind) {
    GltfModel::Node group{.name = std::string(part_names[kind])};
    int material = 0;
    for (const auto& chunk : scene.chunks) {
      const Container* part = part_of(*chunk, group.name);
      if (part == nullptr) continue;
      if (group.children.empty()) {
        material = model.add(GltfModel::Material{group.name, part_colors[kind]});
      }
      const std::string name =
          group.name + '_' + std::to_string(chunk->x) + '_' + std::to_string(chunk->y);
      const Mesh mesh = merged(*part);
      GltfModel::Node node = node_at(name, chunk->origin, corner);
      node.mesh = model.add(
          GltfModel::Mesh{name, material, mesh.positions, mesh.normals, mesh.colors, mesh.indices});
      group.children.push_back(model.add(node));
    }
    if (!group.children.empty()) root.children.push_back(model.add(group));
  }
  model.write(model.add(root), stream, /*binary=*/true);
}

}  // namespace evoterra::world
