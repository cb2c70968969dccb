#include <fmt/core.h>

#include <span>

#include "export/formats.hpp"
#include "export/number_text.hpp"

namespace evoterra::world {
namespace {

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
