#pragma once

#include <string>
#include <string_view>

namespace evoterra::detail {

/// One line of UTF-8 as LaTeX that shows it, and compiles without a package.
std::string latex_text(std::string_view line);

/// The definitions that must stand before `latex`, which holds results of `latex_text`. Most need
/// none.
std::string latex_definitions(std::string_view latex);

}  // namespace evoterra::detail
