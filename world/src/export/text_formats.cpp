// Wavefront OBJ, and the server's JSON.
#include <fmt/core.h>

#include <charconv>
#include <ostream>
#include <span>

#include "export/formats.hpp"
#include "mesh.hpp"

namespace evoterra::world {
namespace {

/// Appends `before`, and then the shortest text that reads back as the number.
template <class Number, class... Format>
void add_number(std::string& text, std::string_view before, Number number, Format... format) {
  std::array<char, 64> digits{};
  text += before;
  text.append(digits.data(), std::to_chars(digits.data(), &digits.back(), number, format...).ptr);
}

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

template <class Numbers>
void add_list(std::string& text, std::string_view before, const Numbers& numbers) {
  text += before;
  text += '[';
  for (std::size_t i = 0; i < numbers.size(); ++i) add_number(text, i == 0 ? "" : ",", numbers[i]);
  text += ']';
}

void add_container(std::string& text, const Container& container) {
  text += fmt::format(R"({{"name":"{}")", container.name);
  add_list(text, R"(,"lowest":)", container.lowest);
  add_list(text, R"(,"highest":)", container.highest);
  add_list(text, R"(,"positions":)", container.mesh.positions);
  add_list(text, R"(,"normals":)", container.mesh.normals);
  add_list(text, R"(,"colors":)", container.mesh.colors);
  add_list(text, R"(,"indices":)", container.mesh.indices);
  text += R"(,"children":[)";
  for (const Container& child : container.children) {
    if (&child != container.children.data()) text += ',';
    add_container(text, child);
  }
  text += "]}";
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

std::string chunk_json(const Chunk& chunk, const terrain::HeightMap& control_points) {
  std::string text = fmt::format(R"({{"x":{},"y":{},"lod":{})", chunk.x, chunk.y, chunk.level);
  add_list(text, R"(,"origin":)", chunk.origin);
  text += R"(,"control_points":[)";
  for (std::size_t row = 0; row < control_points.rows(); ++row) {
    add_list(text, row == 0 ? "" : ",",
             std::span(control_points.row(row), control_points.columns()));
  }
  text += R"(],"contents":)";
  add_container(text, chunk.contents);
  return text + '}';
}

}  // namespace evoterra::world
