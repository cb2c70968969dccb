#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/fitness/detail/csv_rows.hpp"
#include "symbolic_regression/csv/table.hpp"

namespace evoterra::fitness::csv {

/// The places of the cells that hold `name`; failing any, of those that do in another ASCII case.
std::vector<std::size_t> places_of(std::string_view name, const std::vector<std::string>& cells);

/// The rows of `text`, split by its separator and standing at its header. Throws InputError.
Rows at_header(std::string_view text, const Request& request);

}  // namespace evoterra::fitness::csv
