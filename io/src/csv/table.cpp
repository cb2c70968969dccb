#include "evoterra/io/detail/csv/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "csv/header.hpp"
#include "csv/totals.hpp"
#include "evoterra/io/detail/at_place.hpp"
#include "evoterra/io/detail/csv/encoding.hpp"
#include "evoterra/io/detail/csv/names.hpp"
#include "evoterra/io/detail/csv/number.hpp"
#include "evoterra/io/detail/csv/records.hpp"
#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::csv {
namespace {

constexpr std::size_t max_table_mebibytes = 512;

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
  /// Without `choose`, the columns are the request's inputs and its target.
  TableReader(std::string_view text, const Request& request, const ColumnChoice& choose = {})
      : TableReader(find_header(text, request), request, choose) {}

  Table table() const {
    Table table;
    table.inputs = read(decimal_mark(), table.warnings, [](const Rows& /*row*/) {});
    table.target = std::move(table.inputs.back());
    table.inputs.pop_back();
    return table;
  }

  Records records() const {
    Records records;
    records.names = names_;
    records.chosen = used_;
    records.decimal = decimal_mark();
    const auto keep = [&](const Rows& row) {
      for (std::size_t column = 0; column < names_.size(); ++column) {
        records.add_cell(row.cell(column));
      }
    };
    for (Column& column : read(records.decimal, records.warnings, keep)) {
      records.numbers.push_back(std::move(column.values));
    }
    return records;
  }

 private:
  /// What the rows so far show. A row may end early only before columns of notes, since the lack
  /// of a number could have moved those after it.
  struct Widths {
    std::optional<Rows> shortest;  ///< Of those that end early.
    std::size_t end_of_numbers = 0;
    bool has_full_row = false;
  };

  /// Labels such as "#1" are usual in all rows. In only some, the mark may comment them out.
  struct Marks {
    std::size_t first_row = 0;
    bool has_plain_row = false;

    void count(const Rows& row) {
      const bool is_marked = row.cell(0).starts_with('#');
      if (is_marked && first_row == 0) first_row = row.number();
      has_plain_row = has_plain_row || !is_marked;
    }
  };

  TableReader(Header header, const Request& request, const ColumnChoice& choose)
      : request_(request),
        header_(std::move(header.row)),
        names_(std::move(header.names)),
        has_target_(!choose) {
    if (choose) {
      used_ = choose(names_);
    } else {
      choose_columns();
    }
    for (const std::size_t column : used_) last_used_ = std::max(last_used_, column);
    Rows first = header_;
    while (first.next() && first.is_comment()) continue;
    starts_with_number_ = is_number(first.cell(0));
  }

  char decimal_mark() const {
    return request_.decimal.empty() ? find_decimal() : request_.decimal[0];
  }

  /// The numbers of the used columns. `visit` sees each row that they come from.
  std::vector<Column> read(char decimal, std::vector<std::string>& warnings,
                           const std::function<void(const Rows&)>& visit) const {
    std::vector<Column> columns;
    columns.reserve(used_.size());
    for (const std::size_t column : used_) columns.push_back({names_[column]});
    Widths widths;
    Marks marks;
    bool has_rows = false;
    Rows row = header_;
    Rows following = header_;
    for (bool more = next_data(following); more; has_rows = true) {
      row = following;
      more = next_data(following);
      if (!more && is_totals(row, decimal, columns, warnings)) break;
      check_width(row, widths);
      check_named(row);
      if (more && warnings.empty()) note_subtotal(row, warnings);
      marks.count(row);
      for (std::size_t i = 0; i < used_.size(); ++i) {
        const std::optional<double> value = number_in(row.cell(used_[i]), decimal);
        if (!value) refuse_cell(row, used_[i], decimal);
        columns[i].values.push_back(*value);
      }
      visit(row);
    }
    if (!has_rows) throw InputError(fmt::format("there are no rows below {}", header_place()));
    if (widths.shortest && !widths.has_full_row) refuse_width(*widths.shortest);
    if (marks.first_row != 0 && marks.has_plain_row) {
      warnings.push_back(fmt::format(
          "{}: row {} starts with \"#\", but is read as data; remove the rows that are commented "
          "out",
          request_.path, marks.first_row));
    }
    return columns;
  }

  std::string header_place() const {
    return request_.has_header ? fmt::format("the header (row {})", header_.number()) : "the table";
  }

  /// In a first column of labels, a row that holds data may start like a comment.
  bool is_comment(const Rows& row) const {
    const auto holds_number = [&](std::size_t column) { return is_number(row.cell(column)); };
    return row.is_comment() && (starts_with_number_ || row.filled_width() > names_.size() ||
                                used_.empty() || !std::ranges::all_of(used_, holds_number));
  }

  void check_order_of_names(const Rows& comment) const {
    Rows words(without_comment_mark(comment.line()), comment.separator());
    if (!words.next() || words.cells() == names_) return;
    if (!std::ranges::is_permutation(words.cells(), names_)) return;
    throw InputError(fmt::format(
        "row {} names the columns in another order than {}; give all rows the same order",
        comment.number(), header_place()));
  }

  /// Passes over comments, and the header's repeats in files that were joined.
  bool next_data(Rows& row) const {
    while (row.next()) {
      if (row.cells() == header_.cells()) continue;
      if (!is_comment(row)) return true;
      check_order_of_names(row);
    }
    return false;
  }

  void note_subtotal(const Rows& row, std::vector<std::string>& warnings) const {
    if (used_.size() == names_.size()) return;
    const std::string label = label_of(row.cells());
    if (!names_a_total(label)) return;
    warnings.push_back(fmt::format("{}: row {} ({}) is read as data; remove it if it holds totals",
                                   request_.path, row.number(), shown(label)));
  }

  /// `row` is the last, and `above` holds the used columns of the others.
  bool is_totals(const Rows& row, char decimal, const std::vector<Column>& above,
                 std::vector<std::string>& warnings) const {
    std::vector<std::string> cells = row.cells();
    std::string label = label_of(cells);
    // Between spaces, the words of the label can make the row too wide.
    while (row.separator() == ' ' && cells.size() > names_.size() && !is_number(cells[0])) {
      cells.erase(cells.begin());
      if (!is_number(cells[0])) label += ' ' + cells[0];
    }
    std::vector<std::size_t> named;
    for (std::size_t column = 0; column < names_.size(); ++column) {
      if (!names_[column].empty()) named.push_back(column);
    }
    // Under such a label, a column that is not used may hold a mean or a count.
    const bool says_so = names_a_total(label);
    // One or two inputs can be sums by chance, and a row that is left out gets no prediction.
    if (!has_target_ && !says_so) return false;
    // Most tables fail this rough test, which spares them a second pass through the text.
    bool is_near = true;
    for (std::size_t i = 0; i < used_.size() && is_near; ++i) {
      const auto total = number_in(used_[i] < cells.size() ? cells[used_[i]] : "", decimal);
      is_near = !total || is_near_sum(*total, above[i].values);
    }
    const bool has_sums =
        is_near && holds_sums(cells, says_so ? used_ : named, header_, row.number(), decimal);
    const auto warn = [&](const std::string& text) {
      warnings.push_back(fmt::format("{}: row {} {}", request_.path, row.number(), text));
    };
    constexpr std::size_t too_many_for_chance = 5;
    if (has_sums && !label.empty()) {
      warn(fmt::format("({}) holds the totals of the columns, and is left out", shown(label)));
      return true;
    }
    if (says_so) {
      warn(fmt::format("({}) is read as data, since its numbers are not the sums of the columns",
                       shown(label)));
    } else if (above[0].values.size() >= too_many_for_chance) {
      if (has_sums) {
        warn("equals the sums of the columns, but is read as data, since it has no label");
      } else if (is_near && holds_sums(cells, used_, header_, row.number(), decimal)) {
        warn(
            "is read as data, though it equals the sums of the columns in use; remove it if it "
            "holds totals");
      }
    }
    return false;
  }

  [[noreturn]] void refuse_namesakes(std::string_view name) const {
    throw InputError(fmt::format("row {}: {} columns are named {}; give each its own name",
                                 header_.number(), places_of(name, names_).size(), shown(name)));
  }

  std::size_t column_named(std::string_view name) const {
    const std::vector<std::size_t> places = places_of(name, names_);
    if (places.size() == 1) return places[0];
    if (places.size() > 1) refuse_namesakes(name);
    const bool is_data = std::ranges::any_of(header_.cells(), is_number);
    throw InputError(
        fmt::format("{} has no column {} ({}){}", header_place(), shown(name),
                    evoterra::detail::advice(name, names_),
                    is_data ? R"(; if the file has no header, set "header" to false)" : ""));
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
    for (Rows row = header_; next_data(row);) {
      for (const std::size_t column : used_) {
        const std::string_view cell = row.cell(column);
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

  [[noreturn]] void refuse_width(const Rows& row) const {
    throw InputError(fmt::format(
        "row {} has {} cells, but {} has {}; give every column one name and every row a cell for "
        "it, and put quotes around a name or a cell that holds {}",
        row.number(), row.width() < names_.size() ? row.width() : row.filled_width(),
        header_place(), names_.size(), row.separator() == ' ' ? "a space" : "the separator"));
  }

  void check_width(const Rows& row, Widths& widths) const {
    if (row.filled_width() > names_.size()) refuse_width(row);
    if (row.width() >= names_.size()) {
      widths.has_full_row = true;
    } else if (!widths.shortest || row.width() < widths.shortest->width()) {
      widths.shortest = row;
    }
    for (std::size_t column = widths.end_of_numbers; column < row.filled_width(); ++column) {
      if (is_number(row.cell(column))) widths.end_of_numbers = column + 1;
    }
    // A row that lacks a used cell gets the message that names the column.
    const bool is_known_cell = widths.has_full_row && row.width() <= last_used_;
    if (widths.shortest && !is_known_cell &&
        widths.shortest->width() < std::max(widths.end_of_numbers, last_used_ + 1)) {
      refuse_width(*widths.shortest);
    }
  }

  /// Columns with no name before the first named one hold labels, as pandas and R write them.
  void check_named(const Rows& row) const {
    if (!has_target_ || !request_.inputs.empty()) return;
    for (std::size_t column = std::min(used_.front(), used_.back()); column < names_.size();
         ++column) {
      if (!names_[column].empty() || row.cell(column).empty()) continue;
      throw InputError(
          fmt::format("row {}, column {}: the column has no name; give it one, or list \"inputs\"",
                      row.number(), column + 1));
    }
  }

  [[noreturn]] void refuse_cell(const Rows& row, std::size_t column, char decimal) const {
    const std::string_view cell = row.cell(column);
    const std::string where = place(row, column);
    if (number_in(cell, decimal == '.' ? ',' : '.')) {
      throw InputError(fmt::format(
          "{}: {} is not a number with the decimal mark \"{}\"; use one mark throughout", where,
          shown(cell), decimal));
    }
    throw InputError(fmt::format(
        "{}: {}; give a number, or remove the row{}", where,
        cell.empty() ? "the value is missing" : shown(cell) + " is not a finite number",
        !has_target_ || column == used_.back() ? "" : ", or list the other columns in \"inputs\""));
  }

  const Request& request_;
  Rows header_;
  std::vector<std::string> names_;
  bool has_target_;
  std::vector<std::size_t> used_;  ///< The inputs' columns, and then any target's.
  std::size_t last_used_ = 0;
  bool starts_with_number_ = false;  ///< Whether the first column holds numbers.
};

}  // namespace

Table read_table(const Request& request) {
  const std::string text = decoded_file(request.path, max_table_mebibytes);
  return evoterra::detail::at_place(request.path,
                                    [&] { return TableReader(text, request).table(); });
}

Records read_records(const Request& request, const ColumnChoice& choose) {
  const std::string text = decoded_file(request.path, max_table_mebibytes);
  return evoterra::detail::at_place(request.path,
                                    [&] { return TableReader(text, request, choose).records(); });
}

}  // namespace evoterra::csv
