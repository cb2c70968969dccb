#pragma once

#include <optional>
#include <string_view>

namespace evoterra::fitness::csv {

/// The finite number that a cell holds if `decimal`, '.' or ',', is its decimal mark. Thousands may
/// be set apart by the other mark, a space or an apostrophe.
std::optional<double> number_in(std::string_view cell, char decimal);

}  // namespace evoterra::fitness::csv
