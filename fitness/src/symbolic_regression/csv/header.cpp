#include "symbolic_regression/csv/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <tuple>

#include "evoterra/framework/error.hpp"
#include "symbolic_regression/csv/number.hpp"

namespace evoterra::fitness::csv {
namespace {

constexpr std::size_t rows_searched = 100;

bool is_number(const std::string& cell) { return number_in(cell, '.') || number_in(cell, ','); }

/// How much a row looks like the header: the signs of that, the strongest first.
using Likeness = std::tuple<bool, bool, bool, bool, std::ptrdiff_t>;

Likeness likeness_of(const Rows& row, std::string_view target) {
  Rows below = row;
  below.next();
  const std::vector<std::string>& cells = row.cells();
  const auto names = std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
    return !cell.empty() && !is_number(cell);
  });
  const bool heads_numbers =
      cells.size() > 1 && std::any_of(below.cells().begin(), below.cells().end(), is_number);
  // Split at its spaces, a title could well hold the target.
  const bool is_split = row.separator() == ' ' ? heads_numbers : cells.size() > 1;
  const bool has_target = is_split && !places_of(target, cells).empty();
  return {has_target, has_target && row.separator() != ' ', heads_numbers && names > 0,
          cells.size() == below.cells().size(), names};
}

}  // namespace

std::vector<std::size_t> places_of(std::string_view name, const std::vector<std::string>& cells) {
  const auto lower = [](char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter + 32 : letter;
  };
  const auto alike = [&](char one, char other) { return lower(one) == lower(other); };
  name = trimmed(name);
  std::vector<std::size_t> exact;
  std::vector<std::size_t> in_any_case;
  for (std::size_t place = 0; place < cells.size() && !name.empty(); ++place) {
    const std::string& cell = cells[place];
    if (!std::equal(cell.begin(), cell.end(), name.begin(), name.end(), alike)) continue;
    (cell == name ? exact : in_any_case).push_back(place);
  }
  return exact.empty() ? in_any_case : exact;
}

Rows at_header(std::string_view text, const Request& request) {
  std::optional<Rows> best;
  Likeness most;
  for (const char separator : request.separator.empty() ? ",;\t| " : request.separator) {
    Rows rows(text, separator);
    for (std::size_t seen = 0; (request.header_row || seen < rows_searched) && rows.next();
         ++seen) {
      if (request.header_row && rows.number() < *request.header_row) continue;
      if (request.header_row && rows.number() > *request.header_row) break;
      const Likeness likeness = likeness_of(rows, request.target);
      if (best && likeness <= most) continue;
      best = rows;
      most = likeness;
    }
  }
  if (best) return *best;
  if (!request.header_row) throw InputError("the file is empty");
  throw InputError(fmt::format("row {} is empty, but \"header_row\" names it (the first row is 1)",
                               *request.header_row));
}

}  // namespace evoterra::fitness::csv
