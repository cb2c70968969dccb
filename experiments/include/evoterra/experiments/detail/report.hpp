#pragma once

#include <string>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// Writes one HTML file that needs no other. It appears whole, or not at all.
void write_report(const Results& results, const std::string& path);

}  // namespace evoterra::detail
