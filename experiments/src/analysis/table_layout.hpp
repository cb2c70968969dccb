// Turns the figures of cases into a table: with their swept values, pivoted, and the best marked.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/tables.hpp"

namespace evoterra::detail {

/// What a figure is judged by. Lower is better.
struct Standing {
  std::array<double, 2> merit{};  ///< The second decides where the first is equal.
  std::vector<double> sample;     ///< Of the runs, without NaNs.
};

struct TableCell {
  std::string text;
  std::optional<Standing> standing;  ///< If the cell competes for the best.
  std::optional<Emphasis> emphasis;
};

struct TableLine {
  std::size_t group = 0;  ///< Its place in the selection.
  std::string target;     ///< Empty in a table of metrics.
  std::vector<TableCell> cells;
};

struct TableBody {
  std::vector<std::string> headings;  ///< Of the cells.
  std::vector<TableLine> lines;
  std::string legend;
  bool has_targets = false;
};

CaseTable laid_out(const Results& results, const CaseSelection& selection,
                   const TableOptions& options, TableBody body);

/// Marks the best of the methods on each problem, and those that a test does not tell from it.
/// Adds to the legend.
void mark_best(const Results& results, const CaseSelection& selection, const TableOptions& options,
               TableBody& body);

/// A share as a percentage for readers, where 100% means all.
std::string percentage(double share);

}  // namespace evoterra::detail
