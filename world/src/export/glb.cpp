// Binary glTF. Vertices are measured from their chunk's corner, and chunks from the first chunk's,
// so only the root node holds a large number.
#include "evoterra/framework/error.hpp"
#include "export/formats.hpp"

#ifdef EVOTERRA_TINYGLTF
#include <tiny_gltf.h>

#include "mesh.hpp"

namespace evoterra::world {
namespace {

/// Linear red, green and blue of each part. Buildings bring their own.
constexpr std::array<std::array<double, 3>, 3> part_colors{
    {{0.2, 0.3, 0.1}, {0.06, 0.06, 0.065}, {1, 1, 1}}};

template <class T>
int append(std::vector<T>& items, T item) {
  items.push_back(std::move(item));
  return static_cast<int>(items.size() - 1);
}

/// Returns the number of the accessor.
template <class T>
int add_array(tinygltf::Model& model, const std::vector<T>& values, int type, int component) {
  std::vector<unsigned char>& buffer = model.buffers[0].data;
  tinygltf::BufferView view;
  view.buffer = 0;
  view.byteOffset = buffer.size();
  view.byteLength = values.size() * sizeof(T);
  view.target = type == TINYGLTF_TYPE_SCALAR ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER
                                             : TINYGLTF_TARGET_ARRAY_BUFFER;
  const auto* bytes = reinterpret_cast<const unsigned char*>(values.data());
  buffer.insert(buffer.end(), bytes, bytes + view.byteLength);

  tinygltf::Accessor accessor;
  accessor.bufferView = append(model.bufferViews, std::move(view));
  accessor.type = type;
  accessor.componentType = component;
  accessor.normalized = component == TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE;
  accessor.count = values.size() / tinygltf::GetNumComponentsInType(type);
  return append(model.accessors, std::move(accessor));
}

int add_mesh(tinygltf::Model& model, const Container& part, const std::string& name, int material) {
  const Mesh mesh = merged(part);
  tinygltf::Primitive primitive;
  primitive.mode = TINYGLTF_MODE_TRIANGLES;
  primitive.material = material;
  primitive.attributes["POSITION"] =
      add_array(model, mesh.positions, TINYGLTF_TYPE_VEC3, TINYGLTF_COMPONENT_TYPE_FLOAT);
  model.accessors.back().minValues.assign(part.lowest.begin(), part.lowest.end());
  model.accessors.back().maxValues.assign(part.highest.begin(), part.highest.end());
  primitive.attributes["NORMAL"] =
      add_array(model, mesh.normals, TINYGLTF_TYPE_VEC3, TINYGLTF_COMPONENT_TYPE_FLOAT);
  if (!mesh.colors.empty()) {
    primitive.attributes["COLOR_0"] =
        add_array(model, mesh.colors, TINYGLTF_TYPE_VEC4, TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE);
  }
  primitive.indices =
      add_array(model, mesh.indices, TINYGLTF_TYPE_SCALAR, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT);

  tinygltf::Mesh entry;
  entry.name = name;
  entry.primitives.push_back(std::move(primitive));
  return append(model.meshes, std::move(entry));
}

int add_material(tinygltf::Model& model, std::size_t part) {
  const auto [red, green, blue] = part_colors[part];
  tinygltf::Material material;
  material.name = part_names[part];
  material.pbrMetallicRoughness.baseColorFactor = {red, green, blue, 1};
  material.pbrMetallicRoughness.metallicFactor = 0;
  return append(model.materials, std::move(material));
}

tinygltf::Node node_at(std::string name, std::array<double, 2> at, std::array<double, 2> origin) {
  tinygltf::Node node;
  node.name = std::move(name);
  node.translation = {at[0] - origin[0], 0, at[1] - origin[1]};
  return node;
}

}  // namespace

void require_gltf() {}

void write_glb(const Scene& scene, std::ostream& stream) {
  tinygltf::Model model;
  model.asset.generator = "evoterra";
  model.asset.version = "2.0";
  std::size_t bytes = 0;
  for (const auto& chunk : scene.chunks) bytes += bytes_of(chunk->contents);
  model.buffers.emplace_back().data.reserve(bytes);

  const std::array<double, 2> corner = scene.chunks.front()->origin;
  tinygltf::Node root = node_at("world", corner, scene.origin);
  for (std::size_t kind = 0; kind < part_names.size(); ++kind) {
    tinygltf::Node group;
    group.name = part_names[kind];
    int material = 0;
    for (const auto& chunk : scene.chunks) {
      const Container* part = part_of(*chunk, group.name);
      if (part == nullptr) continue;
      if (group.children.empty()) material = add_material(model, kind);
      const std::string name =
          group.name + '_' + std::to_string(chunk->x) + '_' + std::to_string(chunk->y);
      tinygltf::Node node = node_at(name, chunk->origin, corner);
      node.mesh = add_mesh(model, *part, name, material);
      group.children.push_back(append(model.nodes, std::move(node)));
    }
    if (!group.children.empty()) root.children.push_back(append(model.nodes, std::move(group)));
  }
  model.scenes.emplace_back().nodes = {append(model.nodes, std::move(root))};
  model.defaultScene = 0;
  if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&model, stream, false, true)) {
    throw std::runtime_error("the glTF file cannot be written");
  }
}

}  // namespace evoterra::world
#else
namespace evoterra::world {

void require_gltf() {
  throw InputError("this build cannot write glTF: install libtinygltf-dev, and build again");
}

void write_glb(const Scene& /*scene*/, std::ostream& /*stream*/) { require_gltf(); }

}  // namespace evoterra::world
#endif
