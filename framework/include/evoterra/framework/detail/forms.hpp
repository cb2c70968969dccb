#pragma once

#include <string>
#include <string_view>

#include "evoterra/framework/settings.hpp"

namespace evoterra::detail {

/// As Settings::add_json, for a value that has one of a few forms, which the caller checks. `forms`
/// declares a setting for each, under any key, for `evoterra list` and the JSON Schema.
void add_with_forms(Settings& settings, std::string_view key, std::string& text,
                    std::string_view help, const Settings::Declaration& forms);

/// Whether the object already has a setting by this name.
bool is_declared(const Settings& settings, std::string_view key);

}  // namespace evoterra::detail
