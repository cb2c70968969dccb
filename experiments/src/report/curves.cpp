#include "analysis/summaries/curves.hpp"

#include <numeric>

#include "analysis/json_writing.hpp"
#include "report/sections.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t max_curve_points = 100;

std::string quartiles_json(const std::vector<Quartiles>& curve) {
  return json_list(curve, [](const Quartiles& point) { return json_list(point, json_figure); });
}

std::string clock_json(const Curves& curves) {
  return json_object(
      {{"times", json_list(curves.times, json_number<std::int64_t>)},
       {"best", quartiles_json(curves.quartiles[0])},
       {"others", json_list(std::span(curves.quartiles).subspan(1), quartiles_json)}});
}

}  // namespace

std::vector<std::string> reported_quantities(const Results& results) {
  constexpr std::size_t most = 12;
  std::vector<std::string> names = curve_quantities(results);
  names.resize(std::min(names.size(), most));
  return names;
}

std::string curves_json(const Results& results, const CaseRuns& runs) {
  if (runs.done().empty()) return "null";
  std::vector<std::size_t> quantities(reported_quantities(results).size());
  std::iota(quantities.begin(), quantities.end(), 0);
  std::array<Curves, 2> curves{{{CurveClock::generation}, {CurveClock::evaluations}}};
  for (Curves& one : curves) one.times = recorded_times(runs, one.clock, max_curve_points);
  fill_curves(runs, quantities, curves);
  return json_object({{"runs", json_number(std::min(runs.done().size(), max_curve_runs))},
                      {"generation", clock_json(curves[0])},
                      {"evaluations", clock_json(curves[1])}});
}

}  // namespace evoterra::detail
