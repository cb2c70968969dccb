// The JSON forms of a world that the server needs. None can name a file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "evoterra/world/world.hpp"

namespace evoterra::world {

/// The world that `text` describes, with the cache and the height sources of `other`. The key
/// "cache" is refused.
World read_beside(const World& other, std::string_view text);

/// The world file without the key "cache".
std::string portable_text(const World& world);

/// Reads {"edits": [[x, y, rise], ...]}.
std::vector<Edit> read_edits(const World& world, std::string_view text);

/// For forms: {"parameters": [{"key", "help"}, ...], "height_sources": [{"type", "help"}, ...]}.
std::string describe_settings(const World& world);

}  // namespace evoterra::world
