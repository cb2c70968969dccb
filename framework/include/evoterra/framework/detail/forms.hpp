#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "evoterra/framework/settings.hpp"

namespace evoterra::detail {

/// As Settings::add_json, for a value that has one of a few forms, which the caller checks. `forms`
/// declares a setting for each, under any key, for `evoterra list` and the JSON Schema.
void add_with_forms(Settings& settings, std::string_view key, std::string& text,
                    std::string_view help, const Settings::Declaration& forms);

/// Whether the object already has a setting by this name.
bool is_declared(const Settings& settings, std::string_view key);

/// Makes `values` count for a run's id, under a key that is no setting.
void add_to_identity(Settings& settings, std::string_view key,
                     const std::vector<std::string>& values);

/// A space's name as users see it: "integer" for "ga::integer".
constexpr std::string_view shown_genome(std::string_view name) {
  return name.starts_with("ga::") ? name.substr(4) : name;
}

}  // namespace evoterra::detail
