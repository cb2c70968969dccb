#pragma once

#include <span>
#include <string>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// A slip in a name must cost no work. Throws InputError if a report at `page` would replace the
/// file `results`, or anything else but an empty file or another page.
void require_report_path(const std::string& page, const std::string& results);

/// Writes one HTML file that needs no other. It appears whole, or not at all. Each of `others`
/// gets a section with its best runs.
void write_report(const Results& results, const std::string& path,
                  std::span<const Results> others = {});

}  // namespace evoterra::detail
