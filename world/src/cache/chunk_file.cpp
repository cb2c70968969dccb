#include "cache/chunk_file.hpp"

#include <zlib.h>

#include "evoterra/framework/detail/archive.hpp"

namespace evoterra::world {
namespace {

constexpr std::string_view chunk_magic = "EVOCHUNK";
constexpr std::uint32_t chunk_version = 1;
constexpr std::size_t chunk_header_size = 16;
constexpr int deepest_container = 16;

std::string header_of(std::string_view body) {
  const auto* bytes = reinterpret_cast<const Bytef*>(body.data());
  evoterra::detail::Writer writer;
  writer.write(chunk_version);
  writer.write(static_cast<std::uint32_t>(crc32_z(0, bytes, body.size())));
  return std::string(chunk_magic) + writer.take();
}

auto place_fields(auto& chunk) {
  return std::tie(chunk.x, chunk.y, chunk.level, chunk.origin[0], chunk.origin[1]);
}

auto container_fields(auto& container) {
  auto& low = container.lowest;
  auto& high = container.highest;
  auto& mesh = container.mesh;
  return std::tie(container.name, low[0], low[1], low[2], high[0], high[1], high[2], mesh.positions,
                  mesh.normals, mesh.colors, mesh.indices);
}

void write_container(evoterra::detail::Writer& writer, const Container& container) {
  writer.write(container_fields(container));
  writer.write(std::uint64_t{container.children.size()});
  for (const Container& child : container.children) write_container(writer, child);
}

void read_container(evoterra::detail::Reader& reader, Container& container, int depth) {
  if (depth > deepest_container) throw std::runtime_error("containers nest too deeply");
  auto fields = container_fields(container);
  reader.read(fields);
  for (auto left = reader.read<std::uint64_t>(); left > 0; --left) {
    read_container(reader, container.children.emplace_back(), depth + 1);
  }
}

}  // namespace

std::string encode_chunk(const Chunk& chunk, std::uint64_t recipe) {
  evoterra::detail::Writer writer;
  writer.write(recipe);
  writer.write(place_fields(chunk));
  write_container(writer, chunk.contents);
  const std::string body = writer.take();
  return header_of(body) + body;
}

std::optional<Chunk> decode_chunk(std::string_view bytes, std::uint64_t recipe) {
  if (bytes.size() < chunk_header_size) return std::nullopt;
  const std::string_view body = bytes.substr(chunk_header_size);
  if (!bytes.starts_with(header_of(body))) return std::nullopt;
  try {
    evoterra::detail::Reader reader(body);
    if (reader.read<std::uint64_t>() != recipe) return std::nullopt;
    Chunk chunk;
    auto place = place_fields(chunk);
    reader.read(place);
    read_container(reader, chunk.contents, 0);
    if (reader.at_end()) return chunk;
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace evoterra::world
