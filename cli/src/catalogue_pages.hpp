#pragma once

#include <string>

#include "evoterra/experiments/detail/catalogue.hpp"

namespace evoterra::cli {

/// For a terminal.
std::string catalogue_as_text(const detail::Catalogue& catalogue);

/// The page docs/reference.md.
std::string catalogue_as_markdown(const detail::Catalogue& catalogue);

}  // namespace evoterra::cli
