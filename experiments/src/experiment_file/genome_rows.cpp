#include "evoterra/experiments/detail/genome_rows.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>

#include "evoterra/io/detail/csv/rows.hpp"

namespace evoterra::detail {

std::optional<std::string> only_cell(std::string_view line) {
  if (line.starts_with("sep=")) return "";
  for (const char separator : {';', ',', '\t'}) {
    csv::Rows row(line, separator);
    if (!row.next() || row.is_comment()) return "";
    const auto filled = std::ranges::find_if_not(row.cells(), &std::string::empty);
    if (filled + 1 != row.cells().end() || *filled == line) continue;
    // A cell such as "1,5" may be one number, so it must not be read again as two.
    const bool is_one_number = std::ranges::count(*filled, ',') == 1 &&
                               filled->find_first_not_of("0123456789,+-eE") == filled->npos;
    return is_one_number ? std::nullopt : std::optional(*filled);
  }
  return std::nullopt;
}

bool is_header_row(std::string_view line) {
  if (line.empty()) return false;
  const auto is_name = [](const std::string& cell) {
    const auto first = static_cast<unsigned char>(cell.empty() ? 'a' : cell[0]);
    char* end = nullptr;
    std::strtod(cell.c_str(), &end);  // "nan" and "inf" are wrong genes.
    return cell.empty() || (std::isalpha(first) != 0 && *end != 0 &&
                            std::ranges::count(cell, '(') == std::ranges::count(cell, ')'));
  };
  csv::Rows row(line, line[std::min(line.find_first_of(";,\t"), line.size() - 1)]);
  return std::string_view(";,\t").find(row.separator()) != line.npos && row.next() &&
         row.filled_width() > 1 && std::ranges::all_of(row.cells(), is_name);
}

}  // namespace evoterra::detail
