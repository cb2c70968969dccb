// Wavefront OBJ, with an object for each part.
#include <algorithm>
#include <ostream>

#include "export/formats.hpp"
#include "export/number_text.hpp"
#include "mesh.hpp"

namespace evoterra::world {
namespace {

/// `first` is the number of the mesh's first vertex in the file.
std::string obj_lines(const Mesh& mesh, double x, double y, std::size_t first) {
  constexpr auto fixed = std::chars_format::fixed;
  std::string text;
  for (std::size_t i = 0; i < mesh.positions.size(); i += 3) {
    add_number(text, "v ", x + mesh.positions[i], fixed, 5);
    add_number(text, " ", mesh.positions[i + 1], fixed, 5);
    add_number(text, " ", y + mesh.positions[i + 2], fixed, 5);
    add_number(text, "\nvn ", mesh.normals[i], fixed, 7);
    add_number(text, " ", mesh.normals[i + 1], fixed, 7);
    add_number(text, " ", mesh.normals[i + 2], fixed, 7);
    text += '\n';
  }
  for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
    add_number(text, i % 3 == 0 ? "f " : " ", first + mesh.indices[i]);
    add_number(text, "//", first + mesh.indices[i]);
    if (i % 3 == 2) text += '\n';
  }
  return text;
}

}  // namespace

void write_obj(const Scene& scene, std::ostream& stream, const Team& team) {
  constexpr std::size_t batch = 32;  // Chunks whose text is held at once.
  stream << "# evoterra world, in metres, with y up\n";
  std::size_t next_vertex = 1;
  for (const std::string_view name : part_names) {
    std::vector<const Chunk*> chunks;
    for (const auto& chunk : scene.chunks) {
      if (part_of(*chunk, name) != nullptr) chunks.push_back(chunk.get());
    }
    if (!chunks.empty()) stream << "o " << name << "\ng " << name << '\n';
    for (std::size_t start = 0; start < chunks.size(); start += batch) {
      std::vector<std::string> texts(std::min(batch, chunks.size() - start));
      std::vector<std::pair<Mesh, std::size_t>> meshes;
      for (std::size_t i = 0; i < texts.size(); ++i) {
        meshes.emplace_back(merged(*part_of(*chunks[start + i], name)), next_vertex);
        next_vertex += vertex_count(meshes.back().first);
      }
      team.for_each(texts.size(), [&](std::size_t i) {
        const std::array<double, 2> corner = chunks[start + i]->origin;
        texts[i] = obj_lines(meshes[i].first, corner[0] - scene.origin[0],
                             corner[1] - scene.origin[1], meshes[i].second);
      });
      for (const std::string& text : texts) stream << text;
    }
  }
}

}  // namespace evoterra::world
