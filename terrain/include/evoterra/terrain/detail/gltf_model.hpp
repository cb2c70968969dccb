#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tinygltf {
class Model;
}

namespace evoterra::terrain {

/// Throws InputError if this build cannot write glTF.
void require_gltf();

/// A glTF 2.0 file in the making. Each `add` copies its part, and returns the part's number.
class GltfModel {
 public:
  struct Material {
    std::string name;
    std::array<double, 3> colour;  ///< Linear red, green and blue.
  };

  struct Mesh {
    std::string name;
    int material = 0;
    std::span<const float> positions, normals;  ///< Three numbers for each vertex.
    std::span<const std::uint8_t> colours;      ///< Four for each vertex, or none.
    std::span<const std::uint32_t> indices;     ///< Three vertices for each triangle.
  };

  struct Node {
    std::string name;
    std::optional<std::array<double, 3>> translation;
    std::optional<int> mesh;
    std::vector<int> children;
  };

  /// Sets aside room for meshes of so many `bytes` in all.
  explicit GltfModel(std::size_t bytes);

  int add(const Material& material);
  int add(const Mesh& mesh);
  int add(const Node& node);

  /// Writes the scene under the node `root`, as .glb or else as .gltf. The caller checks `stream`.
  void write(int root, std::ostream& stream, bool binary);

 private:
  std::shared_ptr<tinygltf::Model> model_;  // Unlike a unique_ptr, it needs no tinygltf to end.
};

}  // namespace evoterra::terrain
