#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/method_grid.hpp"
#include "analysis/rank_tests.hpp"
#include "analysis/table_layout.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

/// Each cell has a standing.
void mark_among(const std::vector<TableCell*>& cells, double alpha) {
  const auto standing = [](const TableCell* cell) -> const Standing& {
    return cell->standing.value();
  };
  const Standing& best = standing(*std::ranges::min_element(
      cells, {}, [&](const TableCell* cell) { return standing(cell).merit; }));
  if (best.merit[1] == worst_fitness) return;
  std::vector<TableCell*> others;
  std::vector<double> p_values;
  for (TableCell* cell : cells) {
    if (standing(cell).merit == best.merit) {
      cell->emphasis = Emphasis::best;
    } else {
      others.push_back(cell);
      p_values.push_back(mann_whitney(best.sample, standing(cell).sample).p);
    }
  }
  const std::vector<double> corrected = holm(p_values);
  for (std::size_t i = 0; i < others.size(); ++i) {
    if (corrected[i] >= alpha) others[i]->emphasis = Emphasis::like_best;
  }
}

}  // namespace

void mark_best(const Results& results, const CaseSelection& selection, const TableOptions& options,
               TableBody& body) {
  MethodGrid grid =
      method_grid(results, selection, {.within = options.within, .needs_methods = true});
  if (options.pivot && std::ranges::count(grid.methods.axes, *options.pivot) > 0) {
    grid = method_grid(results, selection, {.within = options.pivot});
  }
  if (grid.methods.names.size() < 2) throw InputError("--bold needs two cases to compare");

  std::map<std::tuple<std::size_t, std::string, std::size_t>, std::vector<TableCell*>> rivals;
  for (TableLine& line : body.lines) {
    for (std::size_t i = 0; i < line.cells.size(); ++i) {
      if (!line.cells[i].standing) continue;
      rivals[{grid.problems.of_group[line.group], line.target, i}].push_back(&line.cells[i]);
    }
  }
  for (const auto& [place, cells] : rivals) mark_among(cells, options.alpha);
  body.legend += fmt::format(
      " Bold is the best of the cases that differ in {}. A dagger marks those that the two-sided "
      "Mann-Whitney test, with Holm's correction, does not tell from it at the level {}.",
      axis_list(results.plan(), grid.methods.axes), options.alpha);
}

}  // namespace evoterra::detail
