// The lines of a file of genomes that a spreadsheet has saved.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace evoterra::detail {

/// The one cell of a row that is not empty, without its quotes. It is empty for a row with nothing
/// to score, and absent if the row is no such thing.
std::optional<std::string> only_cell(std::string_view line);

/// Whether a line holds only the names of columns, such as "x1;x2".
bool is_header_row(std::string_view line);

}  // namespace evoterra::detail
