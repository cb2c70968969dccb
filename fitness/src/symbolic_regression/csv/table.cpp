#include "symbolic_regression/csv/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "evoterra/framework/detail/at_place.hpp"
#include "evoterra/framework/detail/spelling.hpp"
#include "evoterra/framework/error.hpp"
#include "symbolic_regression/csv/encoding.hpp"
#include "symbolic_regression/csv/header.hpp"
#include "symbolic_regression/csv/number.hpp"

namespace evoterra::fitness::csv {
namespace {

/// In quotes, short, and on one line.
std::string shown(std::string_view cell) {
  std::size_t length = std::min<std::size_t>(cell.size(), 40);
  while (length < cell.size() && (static_cast<unsigned char>(cell[length]) >> 6U) == 2) ++length;
  std::string text(cell.substr(0, length));
  const auto is_control = [](unsigned char letter) { return letter < ' '; };
  std::replace_if(text.begin(), text.end(), is_control, ' ');
  return fmt::format("\"{}{}\"", text, length < cell.size() ? "..." : "");
}

class TableReader {
 public:
  TableReader(std::string_view text, const Request& request)
      : request_(request), header_(at_header(text, request)), names_(header_.cells()) {
    choose_columns();
  }

  Table read() const {
    const char decimal = request_.decimal.empty() ? find_decimal() : request_.decimal[0];
    std::vector<Column> columns;
    columns.reserve(used_.size());
    for (const std::size_t column : used_) columns.push_back({names_[column]});
    for (Rows row = header_; row.next();) {
      if (row.cells() == names_) continue;  // Files were joined, each with its header.
      check_width(row);
      for (std::size_t i = 0; i < used_.size(); ++i) {
        const std::optional<double> value = number_in(cell_of(row, used_[i]), decimal);
        if (!value) refuse_cell(row, used_[i], decimal);
        columns[i].values.push_back(*value);
      }
    }
    if (columns.back().values.empty()) {
      throw InputError(
          fmt::format("there are no rows below the header (row {})", header_.number()));
    }
    Column target = std::move(columns.back());
    columns.pop_back();
    return {std::move(columns), std::move(target)};
  }

 private:
  static std::string_view cell_of(const Rows& row, std::size_t column) {
    return column < row.cells().size() ? std::string_view(row.cells()[column]) : "";
  }

  [[noreturn]] void refuse_namesakes(std::string_view name) const {
    throw InputError(fmt::format("row {}: {} columns are named {}; give each its own name",
                                 header_.number(), places_of(name, names_).size(), shown(name)));
  }

  std::size_t column_named(std::string_view name) const {
    const std::vector<std::size_t> places = places_of(name, names_);
    if (places.size() == 1) return places[0];
    if (places.size() > 1) refuse_namesakes(name);
    throw InputError(fmt::format("the header (row {}) has no column {} ({})", header_.number(),
                                 shown(name), evoterra::detail::advice(name, names_)));
  }

  void use_all_but(std::size_t target) {
    std::set<std::string_view> seen;  // A search for each name would be slow in a wide table.
    for (std::size_t column = 0; column < names_.size(); ++column) {
      const std::string& name = names_[column];
      if (name.empty() || column == target) continue;
      if (!seen.insert(name).second) refuse_namesakes(name);
      used_.push_back(column);
    }
  }

  void choose_columns() {
    const std::size_t target = column_named(request_.target);
    if (request_.inputs.empty()) use_all_but(target);
    for (const std::string& name : request_.inputs) {
      used_.push_back(column_named(name));
      if (used_.back() == target) {
        throw InputError(fmt::format("the target {} cannot be one of \"inputs\"", shown(name)));
      }
    }
    if (used_.empty()) throw InputError("there is no column besides the target");
    std::sort(used_.begin(), used_.end());
    used_.erase(std::unique(used_.begin(), used_.end()), used_.end());
    used_.push_back(target);
  }

  std::string place(const Rows& row, std::size_t column) const {
    return fmt::format("row {}, column {} ({})", row.number(), column + 1, shown(names_[column]));
  }

  /// The first number that only one mark fits decides. Failing that, the separator may.
  char find_decimal() const {
    const char usual = header_.separator() == ';' ? ',' : '.';
    std::string doubt;
    for (Rows row = header_; row.next();) {
      for (const std::size_t column : used_) {
        const std::string_view cell = cell_of(row, column);
        const std::optional<double> by_point = number_in(cell, '.');
        const std::optional<double> by_comma = number_in(cell, ',');
        if (by_point == by_comma) continue;
        if (!by_point || !by_comma) return by_point ? '.' : ',';
        if (doubt.empty() && cell.find(usual) == cell.npos) {
          doubt = fmt::format(R"({}: {} may be {} or {}; set "decimal" to "." or ",")",
                              place(row, column), shown(cell), *by_point, *by_comma);
        }
      }
    }
    if (!doubt.empty()) throw InputError(doubt);
    return usual;
  }

  /// Columns with no name before the first named one hold labels, as pandas and R write them.
  void check_width(const Rows& row) const {
    if (row.cells().size() > names_.size()) {
      throw InputError(fmt::format(
          "row {} has {} cells, but the header (row {}) has {}; name every column, and put quotes "
          "around a cell that holds the separator",
          row.number(), row.cells().size(), header_.number(), names_.size()));
    }
    if (!request_.inputs.empty()) return;
    for (std::size_t column = std::min(used_.front(), used_.back()); column < names_.size();
         ++column) {
      if (!names_[column].empty() || cell_of(row, column).empty()) continue;
      throw InputError(
          fmt::format("row {}, column {}: the column has no name; give it one, or list \"inputs\"",
                      row.number(), column + 1));
    }
  }

  [[noreturn]] void refuse_cell(const Rows& row, std::size_t column, char decimal) const {
    const std::string_view cell = cell_of(row, column);
    const std::string where = place(row, column);
    if (number_in(cell, decimal == '.' ? ',' : '.')) {
      throw InputError(fmt::format(
          "{}: {} is not a number with the decimal mark \"{}\"; use one mark throughout", where,
          shown(cell), decimal));
    }
    throw InputError(
        fmt::format("{}: {}; give a number, or remove the row{}", where,
                    cell.empty() ? "the value is missing" : shown(cell) + " is not a finite number",
                    column == used_.back() ? "" : ", or list the other columns in \"inputs\""));
  }

  const Request& request_;
  Rows header_;
  std::vector<std::string> names_;
  std::vector<std::size_t> used_;  ///< The inputs' columns, and then the target's.
};

}  // namespace

Table read_table(const Request& request) {
  const std::string text = decoded_file(request.path);
  return evoterra::detail::at_place(request.path,
                                    [&] { return TableReader(text, request).read(); });
}

}  // namespace evoterra::fitness::csv
