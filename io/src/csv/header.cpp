#include "csv/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "csv/column_names.hpp"
#include "evoterra/io/detail/csv/names.hpp"
#include "evoterra/io/detail/csv/number.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::csv {
namespace {

constexpr std::size_t rows_searched = 100;
/// Those that are searched on either side of the end of the comments at the top.
constexpr std::size_t rows_around_comments = 10;

std::string_view separators_for(const Request& request) {
  return request.separator.empty() ? usual_separators : request.separator;
}

/// How many comments start the text. Instruments write hundreds.
std::size_t leading_comments(Rows rows) {
  std::size_t count = 0;
  while (rows.next() && rows.is_comment()) ++count;
  return count;
}

/// Up to `most` of the rows after `header`, without comments. The file's last row may hold totals,
/// so it is taken only if there is no other.
std::vector<Rows> rows_below(const Rows& header, std::size_t most) {
  std::vector<Rows> rows;
  Rows row = header;
  for (std::size_t seen = 0; rows.size() < most && seen < rows_searched + most; ++seen) {
    if (!row.next()) {
      if (rows.size() > 1) rows.pop_back();
      break;
    }
    if (!row.is_comment() && row.cells() != header.cells()) rows.push_back(row);
  }
  return rows;
}

/// A row that may be the header.
struct Candidate {
  Candidate(const Rows& row, const Request& request) : header{row} {
    const std::vector<Rows> below = rows_below(row, 1);
    const std::vector<std::string>& names = header.names = column_names(row, below, request);
    const std::vector<std::string> none;
    const std::vector<std::string>& cells = below.empty() ? none : below[0].cells();
    const auto words = std::ranges::count_if(
        names, [](const std::string& name) { return !name.empty() && !is_number(name); });
    const bool heads_numbers = names.size() > 1 && std::ranges::any_of(cells, is_number);
    // Split at its spaces, a title could well hold the target.
    const bool by_spaces = row.separator() == ' ' ||
                           (row.is_comment() && std::min(cells.size(), row.filled_width()) < 2);
    const bool is_split = by_spaces ? heads_numbers : names.size() > 1;
    // New rows for a formula of one input need no other column.
    const bool stands_alone = request.inputs == std::vector{request.target} && cells.size() == 1 &&
                              names.size() == 1 && is_number(cells[0]);
    const bool has_target = (is_split || stands_alone) && !places_of(request.target, names).empty();
    const bool fits = names.size() == cells.size();
    likeness = {has_target, has_target && !by_spaces, heads_numbers && words > 0, fits, words};
    if (has_target && heads_numbers && fits) first_row_headed = below[0].number();
  }

  Header header;
  std::tuple<bool, bool, bool, bool, std::ptrdiff_t> likeness;  ///< The strongest sign first.
  std::size_t first_row_headed = 0;  ///< 0 unless the row has every sign of a header.
};

/// Only comments can lie between two such rows and their data, and either could be a remark.
void refuse_if_rivals(const Candidate& first, const Candidate& second) {
  if (first.first_row_headed == 0 || first.first_row_headed != second.first_row_headed ||
      first.header.row.separator() != second.header.row.separator() ||
      first.header.names == second.header.names) {
    return;
  }
  throw InputError(fmt::format(R"(row {} or row {} could be the header; set "header_row")",
                               first.header.row.number(), second.header.row.number()));
}

/// Takes the separator that yields the most numbers, and then the fewest other cells.
Header numbered_columns(std::string_view text, const Request& request) {
  Header best{Rows(text, ',')};
  std::optional<std::pair<int, int>> most;
  for (const char separator : separators_for(request)) {
    Rows start(text, separator);
    if (text.starts_with("sep=")) start.next();
    Rows last_comment = start;
    for (std::size_t left = leading_comments(start); left > 0; --left) last_comment.next();
    std::pair<int, int> score;
    std::size_t width = 0;
    for (const Rows& row : rows_below(last_comment, rows_searched)) {
      width = std::max(width, row.filled_width());
      for (const std::string& cell : row.cells()) {
        is_number(cell) && !cell.ends_with(',') ? ++score.first : --score.second;
      }
    }
    if (most && score <= *most) continue;
    most = score;
    best = {start};
    while (best.names.size() < width)
      best.names.push_back(fmt::format("x{}", best.names.size() + 1));
  }
  if (best.names.empty()) throw InputError("the file has no rows");
  return best;
}

}  // namespace

Header find_header(std::string_view text, const Request& request) {
  if (!request.has_header) return numbered_columns(text, request);
  std::optional<Candidate> best;
  for (const char separator : separators_for(request)) {
    Rows rows(text, separator);
    const std::size_t comments = leading_comments(rows);
    const std::size_t end = std::max(rows_searched, comments + rows_around_comments);
    for (std::size_t seen = 0; (request.header_row || seen < end) && rows.next(); ++seen) {
      const bool is_deep = seen >= rows_searched && seen + rows_around_comments < comments;
      if (is_deep && !request.header_row) continue;
      if (request.header_row && rows.number() < *request.header_row) continue;
      if (request.header_row && rows.number() > *request.header_row) break;
      Candidate candidate(rows, request);
      if (best) refuse_if_rivals(*best, candidate);
      if (!best || candidate.likeness > best->likeness) best = std::move(candidate);
    }
  }
  if (best) {
    const Rows& row = best->header.row;
    return {row, column_names(row, rows_below(row, rows_searched), request)};
  }
  if (!request.header_row) throw InputError("the file is empty");
  throw InputError(fmt::format("row {} is empty, but \"header_row\" names it (the first row is 1)",
                               *request.header_row));
}

}  // namespace evoterra::csv
