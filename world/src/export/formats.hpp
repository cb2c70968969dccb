#pragma once

#include <array>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/framework/team.hpp"
#include "evoterra/terrain/grid.hpp"
#include "evoterra/world/chunk.hpp"

namespace evoterra::world {

inline constexpr std::array<std::string_view, 3> part_names{"terrain", "roads", "buildings"};

/// Chunks on their way into a file.
struct Scene {
  std::vector<std::shared_ptr<const Chunk>> chunks;
  std::array<double, 2> origin{};  ///< The point of the world that becomes the file's origin.
};

/// Null if the chunk has no such part.
inline const Container* part_of(const Chunk& chunk, std::string_view name) {
  for (const Container& part : chunk.contents.children) {
    if (part.name == name) return &part;
  }
  return nullptr;
}

/// The caller checks `stream`.
void write_glb(const Scene& scene, std::ostream& stream);
void write_obj(const Scene& scene, std::ostream& stream, const Team& team);

/// A chunk with its hierarchy, as docs/world-server.md describes it.
std::string chunk_json(const Chunk& chunk, const terrain::HeightMap& control_points);

}  // namespace evoterra::world
