#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "evoterra/framework/team.hpp"
#include "evoterra/terrain/grid.hpp"
#include "evoterra/world/chunk.hpp"

namespace evoterra {
class Registry;
}

namespace evoterra::world {

namespace detail {
struct WorldState;
}

/// Raises the control point nearest to (x, y), or lowers it if `rise` is negative.
struct Edit {
  double x = 0, y = 0, rise = 0;
};

/// An endless landscape (Levus et al., LandscapeGen). It never changes, is cheap to copy, and
/// serves any number of threads. Wrong settings, coordinates and edits throw InputError.
class World {
 public:
  /// Reads the text of a world file; docs/worlds.md lists its keys. `add_sources` may register
  /// further height sources. A relative cache folder starts at `directory`.
  explicit World(std::string_view text = "{}",
                 const std::function<void(Registry&)>& add_sources = {},
                 const std::string& directory = ".");

  /// The same bytes whatever was asked for before.
  std::shared_ptr<const Chunk> chunk(int x, int y, int level = 0) const;

  /// The heights of the control points of a chunk's patches, three rows and columns to a curve and
  /// one more.
  terrain::HeightMap control_points(int x, int y) const;

  /// Evenly spaced heights. Neighbouring chunks share their border row or column.
  terrain::HeightMap heights(const ChunkRange& range, int level = 0, const Team& team = {}) const;

  /// This world with further edits. The two share their cache.
  World edited(std::span<const Edit> edits) const;

  /// The world file, with every setting and the edits.
  std::string text() const;

  /// For the project's own use.
  explicit World(std::shared_ptr<const detail::WorldState> state) : state_(std::move(state)) {}
  const detail::WorldState& state() const { return *state_; }

 private:
  std::shared_ptr<const detail::WorldState> state_;
};

}  // namespace evoterra::world
