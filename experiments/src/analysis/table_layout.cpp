#include "analysis/table_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/method_grid.hpp"
#include "evoterra/experiments/detail/axes.hpp"
#include "storage/hdf5/layout.hpp"

namespace evoterra::detail {
namespace {

/// The first cells of each row: some swept values, and the target.
class RowHeads {
 public:
  RowHeads(const CaseSelection& selection, std::vector<std::size_t> axes, const TableBody& body)
      : axes_(std::move(axes)), has_targets_(body.has_targets) {
    std::erase_if(axes_, [&](std::size_t axis) { return selection.pooled.contains(axis); });
  }

  std::vector<std::string> headings(const SweepPlan& plan) const {
    const NamedColumns named = name_columns(plan.swept_keys, {});
    std::vector<std::string> cells;
    for (const std::size_t axis : axes_) cells.push_back(named.swept[axis].name);
    if (has_targets_) cells.emplace_back("target");
    return cells;
  }

  std::vector<std::string> of(const CaseRow& about, const TableLine& line, bool whole) const {
    std::vector<std::string> cells;
    for (const std::size_t axis : axes_) cells.push_back(swept_cell(about.values[axis], whole));
    if (has_targets_) cells.push_back(line.target);
    return cells;
  }

 private:
  std::vector<std::size_t> axes_;
  bool has_targets_;
};

void put_cell(CaseTable& table, std::size_t row, std::size_t column, const TableCell& cell) {
  table.rows[row].resize(table.rows.front().size());
  table.rows[row][column] = cell.text;
  if (cell.emphasis) table.emphases[{row, column}] = *cell.emphasis;
}

CaseTable row_for_each_line(const Results& results, const CaseSelection& selection,
                            const TableOptions& options, const TableBody& body) {
  const RowHeads heads(selection, shown_axes(results, options.for_programs), body);
  CaseTable table{{heads.headings(results.plan())}, body.legend};
  table.rows[0].insert(table.rows[0].begin(), "case");
  const std::size_t first = table.rows[0].size();
  table.rows[0].insert(table.rows[0].end(), body.headings.begin(), body.headings.end());
  for (const TableLine& line : body.lines) {
    const std::size_t number = selection.groups[line.group].front();
    table.rows.push_back(heads.of(results.case_row(number), line, options.for_programs));
    table.rows.back().insert(table.rows.back().begin(), std::to_string(number));
    for (std::size_t i = 0; i < line.cells.size(); ++i) {
      put_cell(table, table.rows.size() - 1, first + i, line.cells[i]);
    }
  }
  return table;
}

/// The axes that name the rows of a pivoted table.
std::vector<std::size_t> row_axes(const Results& results, const TableOptions& options,
                                  std::size_t pivot) {
  std::vector<std::size_t> axes = other_axes(results, pivot);
  const auto is_label = [&](std::size_t k) { return results.plan().swept_keys[k].key == "label"; };
  if (std::ranges::none_of(axes, is_label)) return axes;
  const std::vector<std::size_t> shown = shown_axes(results, options.for_programs);
  std::erase_if(axes, [&](std::size_t k) { return !std::ranges::binary_search(shown, k); });
  return axes;
}

/// It finds its rows and columns by whole values.
CaseTable pivoted(const Results& results, const CaseSelection& selection,
                  const TableOptions& options, const TableBody& body, std::size_t pivot) {
  const RowHeads heads(selection, row_axes(results, options, pivot), body);
  std::map<std::string, std::size_t> column_of;
  for (const CaseGroup& group : selection.groups) {
    column_of.emplace(results.case_row(group.front()).values[pivot].text, column_of.size());
  }
  // Running times for readers have one cell, which needs no name.
  const bool are_bare = body.has_targets && body.headings.size() == 1;
  CaseTable table{
      {heads.headings(results.plan())},
      fmt::format("{} A heading gives {}{}.", body.legend, results.plan().swept_keys[pivot].key,
                  are_bare ? "" : " in brackets")};
  const std::size_t first = table.rows[0].size();
  const auto place = [&](std::size_t figure, const std::string& value) {
    return first + figure * column_of.size() + column_of.at(value);
  };
  table.rows[0].resize(first + body.headings.size() * column_of.size());
  for (const auto& column : column_of) {
    const std::string& value = column.first;
    for (std::size_t i = 0; i < body.headings.size(); ++i) {
      table.rows[0][place(i, value)] = are_bare ? value : body.headings[i] + " (" + value + ')';
    }
  }

  // Cases that agree in every swept value, as random ones may, get rows of their own.
  std::map<std::pair<std::vector<std::string>, std::string>, std::size_t> seen;
  std::map<std::pair<std::vector<std::string>, std::size_t>, std::size_t> row_of;
  for (const TableLine& line : body.lines) {
    const CaseRow about = results.case_row(selection.groups[line.group].front());
    const std::vector<std::string> head = heads.of(about, line, true);
    const std::string& value = about.values[pivot].text;
    const std::size_t twin = seen[{head, value}]++;
    const auto [found, is_new] = row_of.emplace(std::pair{head, twin}, table.rows.size());
    if (is_new) table.rows.push_back(head);
    for (std::size_t i = 0; i < line.cells.size(); ++i) {
      put_cell(table, found->second, place(i, value), line.cells[i]);
    }
  }
  return table;
}

}  // namespace

CaseTable laid_out(const Results& results, const CaseSelection& selection,
                   const TableOptions& options, TableBody body) {
  if (!selection.pooled.empty()) {
    body.legend +=
        fmt::format(" The runs of all values of {} are taken together.",
                    axis_list(results.plan(), {selection.pooled.begin(), selection.pooled.end()}));
  }
  if (options.bold) mark_best(results, selection, options, body);
  return options.pivot ? pivoted(results, selection, options, body, *options.pivot)
                       : row_for_each_line(results, selection, options, body);
}

std::string percentage(double share) {
  return rounded(share < 1 ? std::min(100 * share, 99.9) : 100, 3) + '%';
}

}  // namespace evoterra::detail
