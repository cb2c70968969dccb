#include "analysis/summaries/individuals.hpp"

#include "analysis/json_writing.hpp"
#include "analysis/summaries/spread.hpp"
#include "report/sections.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t fronts_per_case = 5, max_archive_cells = 16384;
constexpr std::size_t max_individuals_bytes = 2'000'000;

std::string front_json(const std::vector<Member>& members) {
  const auto point = [](const std::vector<double>& one) { return json_list(one, json_figure); };
  return json_object({{"points", json_list(front_points(members), point)}});
}

/// A point is an elite's cell along each axis, and then its fitness.
std::string archive_json(const ArchiveGrid& grid) {
  const auto axis = [](const ArchiveAxis& one) {
    return json_object({{"low", json_number(one.low)},
                        {"high", json_number(one.high)},
                        {"cells", json_number(one.cells)}});
  };
  const auto point = [&](std::size_t i) {
    std::vector<double> numbers(grid.elites[i].cell.begin(), grid.elites[i].cell.end());
    numbers.push_back(grid.elites[i].fitness);
    return json_list(numbers, json_figure);
  };
  return json_object(
      {{"axes", json_list(grid.axes, axis)},
       {"points", json_list(spread_over(grid.elites.size(), max_archive_cells), point)}});
}

}  // namespace

std::string individuals_json(const Results& results, std::span<const std::size_t> cases) {
  const auto& tables = results.columns().collections;
  if (!tables.contains("front") && !tables.contains("archive")) return "[]";
  std::vector<std::string> sets;
  std::size_t bytes = 0;
  for (const auto [run, rank] : runs_by_rank(results, cases, fronts_per_case)) {
    if (bytes > max_individuals_bytes) break;
    for (const auto& [name, members] : results.collections(run)) {
      if (name != "front" && (name != "archive" || rank > 0)) continue;
      const std::size_t number = run / results.plan().repeats;
      const std::string shown = name == "front"
                                    ? front_json(members)
                                    : archive_json(archive_grid(results.case_row(number), members));
      sets.push_back(json_object({{"kind", json_string(name)},
                                  {"case", json_number(number)},
                                  {"run", json_number(run)},
                                  {"size", json_number(members.size())},
                                  {"shown", shown}}));
      bytes += sets.back().size();
    }
  }
  return json_list(sets);
}

}  // namespace evoterra::detail
