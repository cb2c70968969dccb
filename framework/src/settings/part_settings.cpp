// Reads the settings whose "type" picks a part from the registry.
#include <fmt/core.h>

#include <algorithm>

#include "evoterra/framework/detail/forms.hpp"
#include "evoterra/framework/detail/weighted_mutation.hpp"
#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"
#include "settings/scope.hpp"

namespace evoterra {
namespace {

bool takes_all_keys(const Registry& registry, std::string_view role, std::string_view genome,
                    std::string_view name, const detail::Json& object) {
  const auto entry = std::ranges::find_if(registry.entries(), [&](const auto& one) {
    return one.role == role && one.genome == genome && one.name == name;
  });
  if (entry == registry.entries().end()) return false;
  const auto known = detail::list_settings(registry, entry->declare).settings;
  for (const auto& item : object.items()) {
    if (std::ranges::count(known, item.key(), &detail::SettingInfo::key) == 0) return false;
  }
  return true;
}

/// Whether the file chooses a part that the defaults of this type set to "none".
bool wants_part_left_out(const detail::Scope& scope, const std::string& type) {
  const detail::Json* by_type = scope.fallback("by_type");
  if (by_type == nullptr || !by_type->contains(type)) return false;
  for (const auto& item : by_type->at(type).items()) {
    const detail::Json* given = scope.given(item.key());
    if (item.value() == "none" && given != nullptr && *given != "none") return true;
  }
  return false;
}

/// A file that sets, say, "mutation" and no "type" means an algorithm that has a mutation. If the
/// suggested one has none, the file is read as if it named the usual one.
void infer_algorithm(detail::Scope& scope, std::string_view genome, std::string_view usual) {
  const detail::Json* suggested = scope.fallback("type");
  if (!scope.layers.given || scope.given("type") || !suggested || !suggested->is_string()) return;
  const auto fits = [&](std::string_view name) {
    return takes_all_keys(scope.document.registry, "algorithm", genome, name, *scope.layers.given);
  };
  const auto type = suggested->get<std::string>();
  if (type == usual || (fits(type) && !wants_part_left_out(scope, type)) || !fits(usual)) return;
  detail::Json& named = scope.document.owned.emplace_back(*scope.layers.given);
  named["type"] = usual;
  scope.layers.given = &named;
}

/// Defaults may hold {"by_type": {type: {...}}}, which wins over what stands beside it.
void add_defaults_of_type(detail::Layers& layers, const std::string& type) {
  for (auto layer = layers.fallbacks.begin(); layer != layers.fallbacks.end(); ++layer) {
    const auto all = (*layer)->find("by_type");
    if (all == (*layer)->end() || !all->contains(type) || !all->at(type).is_object()) continue;
    layer = layers.fallbacks.insert(layer, &all->at(type)) + 1;
  }
}

/// Reads "type", and finds the part of that name.
const detail::RegistryEntry& chosen_part(Settings& settings, std::string_view role,
                                         std::string_view genome, std::string_view default_type) {
  std::vector<std::string> names;
  for (const detail::RegistryEntry& entry : settings.registry().entries()) {
    if (entry.role == role && entry.genome == genome) names.push_back(entry.name);
  }
  detail::Scope& scope = settings.scope();
  if (role == "algorithm") infer_algorithm(scope, genome, default_type);
  if (default_type.empty() && !scope.given("type") && !scope.fallback("type")) {
    scope.refuse_missing("type", "one of " + detail::quoted_list(names));
  }
  std::string type(default_type);
  settings.add("type", type, "");
  add_defaults_of_type(scope.layers, type);

  std::vector<std::string> other_genomes;
  for (const detail::RegistryEntry& entry : settings.registry().entries()) {
    if (entry.role != role || entry.name != type) continue;
    if (entry.genome == genome) return entry;
    other_genomes.emplace_back(detail::shown_genome(entry.genome));
  }
  if (other_genomes.empty()) {
    throw InputError(fmt::format("{}: unknown {} {} ({})", scope.path_of("type"), role,
                                 detail::excerpt(type), detail::advice(type, names)));
  }
  const std::string& remedy = scope.document.other_genome;
  throw InputError(fmt::format(
      "{}: the {} \"{}\" does not fit this problem's \"{}\" genome, only {} (accepted: {}){}",
      scope.path_of("type"), role, type, detail::shown_genome(genome),
      detail::quoted_list(other_genomes), detail::quoted_list(names),
      remedy.empty() ? "" : "; " + remedy));
}

void read_part_list(detail::Scope& scope, std::string_view key,
                    const Settings::Declaration& declare) {
  using detail::Json;
  const std::string path = scope.path_of(key);
  const std::vector<const Json*> inherited = std::exchange(scope.inherited, {});
  const Json* list = scope.given(key) ? scope.given(key) : scope.fallback(key);
  if (list != nullptr && !list->is_array()) {
    throw InputError(
        fmt::format("{}: expected a list of objects, but found {}", path, detail::excerpt(*list)));
  }
  detail::Scope items{
      .document = scope.document, .resolved = Json::array(), .identity = Json::array()};
  for (std::size_t i = 0; list != nullptr && i < list->size(); ++i) {
    const std::string where = fmt::format("{}[{}]", path, i);
    const Json* object = scope.as_object((*list)[i], where, true);
    detail::Scope item = scope.read_child(where, {object, inherited}, declare);
    items.resolved.push_back(std::move(item.resolved));
    items.identity.push_back(std::move(item.identity));
  }
  scope.adopt(key, std::move(items));
}

}  // namespace

void Settings::read_part(const PartKey& part, bool is_list,
                         const std::function<void(const std::any&, Settings&)>& build) {
  using detail::Json;
  using Kind = detail::SettingInfo::Kind;
  if (listing()) {
    const std::string type(part.default_type);
    scope_.listed.push_back({.kind = is_list ? Kind::parts : Kind::part,
                             .key = std::string(part.key),
                             .help = std::string(part.help),
                             .default_json = type.empty() ? "" : Json(type).dump(),
                             .role = std::string(part.role)});
    return;
  }

  const std::string path = scope_.path_of(part.key);
  const Declaration declare = [&](Settings& settings) {
    build(chosen_part(settings, part.role, part.genome, part.default_type).factory, settings);
  };
  if (!is_list) {
    detail::Layers layers = scope_.layers_of(part.key, true, part.role == "mutation");
    if (!layers.given && layers.fallbacks.empty() && part.default_type.empty()) {
      scope_.refuse_missing(part.key, "an object with a \"type\"");
    }
    scope_.adopt(part.key, scope_.read_child(path, std::move(layers), declare));
    return;
  }

  read_part_list(scope_, part.key, declare);
}

std::vector<double> detail::read_weighted_mutations(
    Settings& settings, std::string_view genome,
    const std::function<void(const std::any&, Settings&)>& build) {
  constexpr std::string_view key = "mutations";
  if (settings.listing()) {
    settings.parts(Role<int>{"mutation"}, key,
                   "Each may have a \"weight\" (1 by default), and has no \"probability\"");
    return {};
  }
  std::vector<double> weights;
  read_part_list(settings.scope(), key, [&](Settings& item) {
    item.check(!item.given("probability"), "probability",
               R"(a mutation in a list has a "weight"; the probability is the whole list's, as in )"
               R"({"type": "weighted", "probability": 0.3, "mutations": [...]})");
    build(chosen_part(item, "mutation", genome, "").factory, item);
    item.scope().resolved.erase("probability");
    item.add("weight", weights.emplace_back(1), between(0, 1e9), "");
  });
  settings.check(std::ranges::any_of(weights, [](double weight) { return weight > 0; }), key,
                 R"(give at least one with a weight above 0, as in ["subtree", "point"])");
  return weights;
}

}  // namespace evoterra
