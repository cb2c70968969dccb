#pragma once

#include <string>
#include <string_view>

#include "evoterra/framework/settings.hpp"

namespace evoterra::detail {

/// Declares a setting that a part gives itself, such as a hash of its code. It counts in a run's
/// id although the file does not have it.
void add_fixed(Settings& settings, std::string_view key, const std::string& text,
               std::string_view help);

}  // namespace evoterra::detail
