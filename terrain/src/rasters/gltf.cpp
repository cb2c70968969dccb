// glTF 2.0 meshes in one file: binary (.glb), or JSON with the numbers embedded (.gltf).

#include "evoterra/framework/error.hpp"
#include "rasters/surface.hpp"

#ifdef EVOTERRA_TINYGLTF
#include <tiny_gltf.h>

#include <algorithm>
#include <cstring>
#include <system_error>

#include "rasters/words.hpp"

namespace evoterra::terrain {
namespace {

constexpr std::size_t gltf_cell_bytes = 48;   // A position, a normal and two triangles.
constexpr std::size_t most_gltf_side = 8193;  // A file's length is a 32-bit number.

/// A model with one buffer, to which arrays are added one after the other.
struct GltfBuilder {
  template <class T>
  void append(const std::array<T, 3>& values) {
    bytes().resize(bytes().size() + sizeof(values));
    std::memcpy(&bytes()[bytes().size() - sizeof(values)], values.data(), sizeof(values));
  }

  void append_vector(const Vector3& vector) {
    append(std::array{static_cast<float>(vector[0]), static_cast<float>(vector[1]),
                      static_cast<float>(vector[2])});
  }

  /// Makes an accessor of what has been appended since the last, and returns its number.
  int finish_array(bool of_indices) {
    const auto number = static_cast<int>(model.accessors.size());
    tinygltf::BufferView& view = model.bufferViews.emplace_back();
    view.buffer = 0;
    view.byteOffset = finished;
    view.byteLength = bytes().size() - finished;
    view.target = of_indices ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER : TINYGLTF_TARGET_ARRAY_BUFFER;
    finished = bytes().size();
    tinygltf::Accessor& accessor = model.accessors.emplace_back();
    accessor.bufferView = number;
    accessor.type = of_indices ? TINYGLTF_TYPE_SCALAR : TINYGLTF_TYPE_VEC3;
    accessor.componentType =
        of_indices ? TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT : TINYGLTF_COMPONENT_TYPE_FLOAT;
    accessor.count = view.byteLength / (of_indices ? 4 : 12);
    return number;
  }

  std::vector<unsigned char>& bytes() { return model.buffers[0].data; }

  tinygltf::Model model;
  std::size_t finished = 0;
};

tinygltf::Primitive add_surface(GltfBuilder& builder, const Surface& surface) {
  tinygltf::Primitive primitive;
  primitive.mode = TINYGLTF_MODE_TRIANGLES;
  primitive.material = 0;
  std::vector<double> lowest(3, HUGE_VAL);
  std::vector<double> highest(3, -HUGE_VAL);
  surface.each_vertex([&](std::size_t row, std::size_t column) {
    const Vector3 at = surface.position(row, column);
    builder.append_vector(at);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      lowest[axis] = std::min<double>(lowest[axis], static_cast<float>(at[axis]));
      highest[axis] = std::max<double>(highest[axis], static_cast<float>(at[axis]));
    }
  });
  primitive.attributes["POSITION"] = builder.finish_array(false);
  builder.model.accessors.back().minValues = lowest;
  builder.model.accessors.back().maxValues = highest;
  surface.each_vertex([&](std::size_t row, std::size_t column) {
    builder.append_vector(surface.normal(row, column));
  });
  primitive.attributes["NORMAL"] = builder.finish_array(false);
  surface.each_triangle([&](auto... corners) { builder.append(std::array{corners...}); });
  primitive.indices = builder.finish_array(true);
  return primitive;
}

void write_gltf(const Raster& raster, RasterTarget& target) {
  if (raster.heights.size() > most_gltf_side * most_gltf_side) {
    throw InputError("the raster is past glTF's limit of 8193 x 8193 cells; .obj has none");
  }
  const Surface surface(raster, target.options.exaggeration.value_or(1));
  surface.check_mesh();
  GltfBuilder builder;
  tinygltf::Model& model = builder.model;
  model.asset.generator = "evoterra";
  model.asset.version = "2.0";
  model.buffers.emplace_back().data.reserve(raster.heights.size() * gltf_cell_bytes);
  auto& look = model.materials.emplace_back().pbrMetallicRoughness;
  look.baseColorFactor = {0.35, 0.4, 0.25, 1};
  look.metallicFactor = 0;
  model.meshes.emplace_back().primitives = {add_surface(builder, surface)};
  model.nodes.emplace_back().mesh = 0;
  model.nodes[0].name = "terrain";
  model.scenes.emplace_back().nodes = {0};
  model.defaultScene = 0;

  const bool binary = lower_case(target.name.string()).ends_with(".glb");
  std::ofstream stream(target.path, std::ios::binary);
  const bool done = tinygltf::TinyGLTF().WriteGltfSceneToStream(&model, stream, false, binary);
  stream.close();
  if (!done || !stream)
    throw std::system_error(errno, std::generic_category(), "cannot be written");
  target.written.notes = {mesh_note};
}

}  // namespace

RasterFormat gltf_format() { return {.extensions = {".glb", ".gltf"}, .write = write_gltf}; }

}  // namespace evoterra::terrain
#else
namespace evoterra::terrain {

RasterFormat gltf_format() {
  return {.extensions = {".glb", ".gltf"}, .require = [] {
            throw InputError("this build has no glTF: install libtinygltf-dev, and build again");
          }};
}

}  // namespace evoterra::terrain
#endif
