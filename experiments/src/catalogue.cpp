#include "evoterra/experiments/detail/catalogue.hpp"

#include <algorithm>

#include "evoterra/framework/detail/case.hpp"
#include "evoterra/framework/detail/forms.hpp"
#include "evoterra/io/detail/json_text.hpp"
#include "experiment_file/common_settings.hpp"
#include "experiment_file/dotted_key.hpp"

namespace evoterra::detail {
namespace {

bool same_setting(const SettingInfo& a, const SettingInfo& b) {
  return a.key == b.key && a.help == b.help && a.default_json == b.default_json &&
         accepted(a.shape, a.rule) == accepted(b.shape, b.rule) &&
         std::ranges::equal(a.members, b.members, same_setting);
}

std::vector<std::pair<std::string, std::string>> merged_defaults(const Listing& listing) {
  Json merged = Json::object();
  for (const std::string& text : listing.suggested) {
    const Json later = parse_json(text);
    if (later.contains("stop")) merged.erase("stop");
    merged.merge_patch(later);
  }
  std::vector<std::pair<std::string, std::string>> defaults;
  for (const auto& outer : merged.items()) {
    if (outer.key() == "stop" || !outer.value().is_object()) {
      defaults.emplace_back(outer.key(), outer.value().dump());
      continue;
    }
    for (const auto& inner : outer.value().items()) {
      defaults.emplace_back(outer.key() + '.' + inner.key(), inner.value().dump());
    }
  }
  return defaults;
}

/// Adds the roles that `settings` name, each followed by those that its own parts name.
void collect_roles(const std::vector<SettingInfo>& settings, const std::vector<PartInfo>& parts,
                   std::vector<std::string>& roles) {
  for (const SettingInfo& setting : settings) {
    collect_roles(setting.members, parts, roles);
    if (setting.role.empty() || std::ranges::count(roles, setting.role) > 0) continue;
    roles.push_back(setting.role);
    for (const PartInfo& part : parts) {
      if (part.role == setting.role) collect_roles(part.settings, parts, roles);
    }
  }
}

}  // namespace

Catalogue catalogue_of(const Registry& registry) {
  Catalogue catalogue;
  catalogue.settings = list_settings(registry, [](Settings& settings) {
                         CommonSettings().declare(settings, declare_case);
                       }).settings;

  std::vector<PartInfo>& parts = catalogue.parts;
  for (const RegistryEntry& entry : registry.entries()) {
    const Listing listing = list_settings(registry, entry.declare);
    auto part = std::ranges::find_if(parts, [&](const PartInfo& known) {
      return known.role == entry.role && known.name == entry.name && known.help == entry.help &&
             std::ranges::equal(known.settings, listing.settings, same_setting);
    });
    if (part == parts.end()) {
      part = parts.insert(part, {entry.role,
                                 entry.name,
                                 entry.help,
                                 {},
                                 listing.settings,
                                 merged_defaults(listing),
                                 listing.members});
    }
    if (!entry.genome.empty()) part->genomes.emplace_back(shown_genome(entry.genome));
  }

  std::vector<std::string> roles;
  collect_roles(catalogue.settings, parts, roles);
  std::ranges::stable_sort(parts, {}, [&](const PartInfo& part) {
    return std::pair(std::ranges::find(roles, part.role), part.role);
  });
  return catalogue;
}

}  // namespace evoterra::detail
