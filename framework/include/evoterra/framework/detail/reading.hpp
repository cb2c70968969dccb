// The two uses of a declaration of settings: reading a JSON object by it, and listing it.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/framework/registry.hpp"

namespace evoterra::detail {

struct InputFile {
  std::string key;                     ///< Dotted.
  std::string path;                    ///< Absolute.
  std::optional<std::string> as_read;  ///< See note_as_read.
};

/// For an input file that files beside it may describe, as they do a raster: gives a hash of the
/// values that were read from the file under `key`, or an empty text if no other file shaped them.
/// It is checked as the file's own hash is, but is no part of a run's id.
void note_as_read(Settings& settings, std::string_view key, std::string hash);

/// What was read, as JSON texts.
struct Resolved {
  /// Every setting, with its default where the file has none. Reading it gives the same again.
  std::string settings;
  /// The settings that can change a result and differ from their defaults, with keys sorted: so a
  /// setting that a later release adds leaves it alone. Input files count by their contents, which
  /// are the caller's to add.
  std::string identity;
  std::vector<InputFile> files;
  MemoryNeed memory_need;        ///< Of one run, if a case was read.
  bool depends_on_stop = false;  ///< See planned_stop.
};

/// Reads `object`, whose paths are relative to `directory`. An InputError starts with a dotted key.
Resolved read_settings(const nlohmann::ordered_json& object, const Registry& registry,
                       const std::string& directory, const Settings::Declaration& declare);

struct SettingInfo {
  enum class Kind { value, group, part, parts };

  Kind kind = Kind::value;
  std::string key;
  std::string help;
  std::string default_json;          ///< Of a value, or a part's type; empty if there is none.
  Shape shape;                       ///< Of a value.
  Rule rule;                         ///< Of a value, within the range of its C++ type.
  std::string role;                  ///< Of a part or parts.
  std::vector<SettingInfo> members;  ///< Of a group, or the forms of a JSON value.
};

struct Listing {
  std::vector<SettingInfo> settings;
  std::vector<std::string> suggested;  ///< A problem's defaults for other keys; later ones win.
  std::vector<std::string> members;    ///< The optional ones that were found in the part.
};

/// What `declare` declares. For a part, pass its registry entry's `declare`.
Listing list_settings(const Registry& registry, const Settings::Declaration& declare);

/// What a value may be, in words: "a whole number from 1 to 100".
std::string accepted(const Shape& shape, const Rule& rule);

}  // namespace evoterra::detail
