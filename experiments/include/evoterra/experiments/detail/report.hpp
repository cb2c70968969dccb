#pragma once

#include <string>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// A slip in a name must cost no work. Throws InputError if a report at `page` would replace the
/// file `results`, or anything else but an empty file or another page.
void require_report_path(const std::string& page, const std::string& results);

/// Writes one HTML file that needs no other. It appears whole, or not at all.
void write_report(const Results& results, const std::string& path);

}  // namespace evoterra::detail
