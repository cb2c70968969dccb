#pragma once

#include <string_view>

#include "evoterra/framework/settings.hpp"

namespace evoterra::detail {

/// Whether the file names this part within "algorithm" or "islands". A problem is read before
/// those, and can so leave out work that nothing will use.
bool algorithm_names(const Settings& settings, std::string_view part);

}  // namespace evoterra::detail
