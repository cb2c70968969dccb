#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/framework/detail/front_metrics.hpp"
#include "evoterra/framework/detail/reading.hpp"
#include "evoterra/framework/detail/seed_genomes.hpp"
#include "evoterra/framework/settings/score_shape.hpp"
#include "settings/value_check.hpp"

namespace evoterra::detail {

/// What all objects of one reading share.
struct Document {
  const Registry& registry;
  std::string directory;
  bool listing = false;
  std::vector<InputFile> files;
  std::vector<std::string> suggested;
  std::vector<std::string> members;  ///< The optional ones of the part that is listed.
  std::deque<Json> owned;            ///< Objects that are not in the file, at stable addresses.
  Scope* root = nullptr;
  ScoreShapeRequest score_shape;
  TrueFront true_front;
  std::string other_genome;  ///< How to get another kind of genome from the problem.
  GenomeReader read_genomes;
  StatedMemory stated_memory;
  MemoryNeed memory_need;
  bool depends_on_stop = false;  ///< See planned_stop.
};

/// Where the values of one object come from.
struct Layers {
  const Json* given = nullptr;  ///< The file's, which may have no unknown key.
  std::vector<const Json*>
      fallbacks;  ///< Defaults, of which the first wins. Unknown keys are ignored.
};

/// One JSON object while it is being read.
struct Scope {
  Document& document;
  std::string path;
  Layers layers;
  /// What the items of the next list of parts fall back on.
  std::vector<const Json*> inherited;

  std::vector<std::string> declared;
  Json resolved = Json::object();
  Json identity = Json::object();
  std::vector<SettingInfo> listed;

  std::string path_of(std::string_view key) const;
  const Json* given(std::string_view key) const;
  const Json* fallback(std::string_view key) const;

  /// The layers of the object under `key`. In a part's, a bare name stands for {"type": name}.
  /// In a mutation's, a list stands for {"type": "weighted", "mutations": list}.
  Layers layers_of(std::string_view key, bool is_part, bool is_mutation = false) const;
  const Json* as_object(const Json& json, const std::string& where, bool is_part) const;

  /// Reads an object within this one, and refuses the keys that `declare` does not declare.
  Scope read_child(std::string child_path, Layers child_layers,
                   const Settings::Declaration& declare) const;

  /// Takes what a child has read as the value of `key`.
  void adopt(std::string_view key, Scope child);

  void refuse_unknown_keys() const;
  [[noreturn]] void refuse_missing(std::string_view key, const std::string& expected) const;
};

}  // namespace evoterra::detail
