#include "settings/scope.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

const Json* member_of(const Json* object, std::string_view key) {
  if (object == nullptr) return nullptr;
  for (const auto& [name, value] : object->get_ref<const Json::object_t&>()) {
    if (name == key) return &value;
  }
  return nullptr;
}

[[noreturn]] void refuse_key(const std::string& path, std::string_view meant,
                             const std::vector<std::string>& known) {
  if (!meant.empty()) {
    throw InputError(fmt::format("{}: unknown key (did you mean \"{}\"?)", path, meant));
  }
  throw InputError(fmt::format("{}: unknown key (accepted: {})", path, quoted_list(known)));
}

}  // namespace

std::string Scope::path_of(std::string_view key) const {
  return path + (path.empty() || key.empty() ? "" : ".") + std::string(key);
}

const Json* Scope::given(std::string_view key) const { return member_of(layers.given, key); }

const Json* Scope::fallback(std::string_view key) const {
  for (const Json* layer : layers.fallbacks) {
    if (const Json* value = member_of(layer, key)) return value;
  }
  return nullptr;
}

const Json* Scope::as_object(const Json& json, const std::string& where, bool is_part) const {
  if (json.is_object()) return &json;
  if (is_part && json.is_string()) return &document.owned.emplace_back(Json{{"type", json}});
  throw InputError(fmt::format("{}: expected an object{}, but found {}", where,
                               is_part ? " with a \"type\"" : "", excerpt(json)));
}

Layers Scope::layers_of(std::string_view key, bool is_part, bool is_mutation) const {
  const std::string where = path_of(key);
  const auto object_of = [&](const Json& value) -> const Json* {
    if (!is_mutation || !value.is_array()) return as_object(value, where, is_part);
    return &document.owned.emplace_back(Json{{"type", "weighted"}, {"mutations", value}});
  };
  Layers inner;
  if (const Json* value = given(key)) inner.given = object_of(*value);
  for (const Json* layer : layers.fallbacks) {
    if (const Json* value = member_of(layer, key)) {
      inner.fallbacks.push_back(object_of(*value));
    }
  }
  return inner;
}

Scope Scope::read_child(std::string child_path, Layers child_layers,
                        const Settings::Declaration& declare) const {
  Scope child{document, std::move(child_path), std::move(child_layers)};
  Settings settings(child);
  declare(settings);
  child.refuse_unknown_keys();
  return child;
}

void Scope::adopt(std::string_view key, Scope child) {
  const std::string& name = declared.emplace_back(key);
  resolved[name] = std::move(child.resolved);
  if (!child.identity.empty()) identity[name] = std::move(child.identity);
}

void Scope::refuse_unknown_keys() const {
  if (layers.given == nullptr) return;
  for (const auto& entry : layers.given->get_ref<const Json::object_t&>()) {
    if (std::ranges::count(declared, entry.first) > 0) continue;
    refuse_key(path_of(entry.first), nearest(entry.first, declared), declared);
  }
}

void Scope::refuse_missing(std::string_view key, const std::string& expected) const {
  // The key may be there, misspelt.
  const std::vector<std::string> wanted{std::string(key)};
  if (layers.given != nullptr) {
    for (const auto& entry : layers.given->get_ref<const Json::object_t&>()) {
      if (std::ranges::count(declared, entry.first) == 0 && nearest(entry.first, wanted) == key) {
        refuse_key(path_of(entry.first), key, wanted);
      }
    }
  }
  throw InputError(fmt::format("{}: missing; expected {}", path_of(key), expected));
}

void note_as_read(Settings& settings, std::string_view key, std::string hash) {
  const Scope& scope = settings.scope();
  const auto file = std::ranges::find(scope.document.files, scope.path_of(key), &InputFile::key);
  if (file != scope.document.files.end()) file->as_read = std::move(hash);
}

Resolved read_settings(const Json& object, const Registry& registry, const std::string& directory,
                       const Settings::Declaration& declare) {
  if (!object.is_object()) throw InputError("expected an object, but found " + excerpt(object));
  Document document{registry, directory};
  Scope root{document, "", {&object}};
  document.root = &root;
  Settings settings(root);
  declare(settings);
  root.refuse_unknown_keys();
  constexpr auto replace = Json::error_handler_t::replace;
  return {root.resolved.dump(-1, ' ', false, replace),
          nlohmann::json(root.identity).dump(-1, ' ', false, replace), std::move(document.files),
          document.memory_need, document.depends_on_stop};
}

Listing list_settings(const Registry& registry, const Settings::Declaration& declare) {
  Document document{.registry = registry, .listing = true};
  Scope root{document};
  document.root = &root;
  Settings settings(root);
  declare(settings);
  return {std::move(root.listed), std::move(document.suggested), std::move(document.members)};
}

}  // namespace evoterra::detail
