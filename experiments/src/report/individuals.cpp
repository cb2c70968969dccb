#include "analysis/json_writing.hpp"
#include "report/sections.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t fronts_per_case = 5, max_front_points = 500, max_archive_cells = 16384;
constexpr std::size_t max_individuals_bytes = 2'000'000;

/// A front's points are its objectives; an archive's, its descriptors and then the fitness.
std::string members_json(const std::vector<Member>& members, bool is_front) {
  const std::size_t limit = is_front ? max_front_points : max_archive_cells;
  return json_list(spread_over(members.size(), limit), [&](std::size_t i) {
    const Score& score = members[i].score;
    std::vector<double> point = is_front ? score.objectives : score.descriptors;
    if (!is_front) point.push_back(score.fitness);
    return json_list(point, json_figure);
  });
}

}  // namespace

std::string individuals_json(const Results& results, std::span<const std::size_t> cases) {
  const auto& tables = results.columns().collections;
  if (!tables.contains("front") && !tables.contains("archive")) return "[]";
  std::vector<std::string> sets;
  std::size_t bytes = 0;
  for (std::size_t rank = 0; rank < fronts_per_case; ++rank) {
    for (const std::size_t number : cases) {
      const std::vector<std::size_t> best = results.best_runs(number, rank + 1);
      if (best.size() <= rank || bytes > max_individuals_bytes) continue;
      for (const auto& [name, members] : results.collections(best[rank])) {
        if (name != "front" && (name != "archive" || rank > 0)) continue;
        sets.push_back(json_object({{"kind", json_string(name)},
                                    {"case", json_number(number)},
                                    {"run", json_number(best[rank])},
                                    {"size", json_number(members.size())},
                                    {"points", members_json(members, name == "front")}}));
        bytes += sets.back().size();
      }
    }
  }
  return json_list(sets);
}

}  // namespace evoterra::detail
