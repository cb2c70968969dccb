#include "figures/kinds/shown_runs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

/// Of an even number, the one with the lower value. Runs that found nothing feasible do not count.
std::optional<std::size_t> median_run(const CaseRuns& runs, const Measure& measure) {
  std::vector<std::pair<double, std::size_t>> ranked;
  for (const RunRow& run : runs.done()) {
    const double value = runs.value(run, measure);
    if (!std::isfinite(run.best_fitness)) continue;
    ranked.emplace_back(std::isnan(value) ? worst_fitness : value, run.run);
  }
  if (ranked.empty()) return std::nullopt;
  std::ranges::sort(ranked);
  return ranked[(ranked.size() - 1) / 2].second;
}

}  // namespace

ShownRuns shown_runs(const Results& results, const PlottedCases& cases, const PlotRequest& request,
                     const std::string& table, const std::vector<std::string>& metrics) {
  if (request.run && request.metric) throw InputError("--run takes no --metric");
  const auto usual = std::ranges::find_first_of(metrics, results.columns().metrics);
  const Measure measure{request.metric.value_or(usual == metrics.end() ? "best_fitness" : *usual)};
  require_measure(results, measure);
  const std::size_t named = request.run ? results.find(*request.run) : 0;

  ShownRuns shown{{},
                  request.run ? fmt::format("run {}", named)
                              : "the run with the median " + metric_label(measure.metric)};
  for (std::size_t group = 0; group < cases.size(); ++group) {
    const CaseGroup& own = cases.selection.groups[group];
    if (request.run && !std::ranges::binary_search(own, named / results.plan().repeats)) continue;
    const auto run = request.run ? named : median_run(CaseRuns(results, own), measure);
    if (!run) continue;
    std::vector<Member> members = std::move(results.collections(*run)[table]);
    if (members.empty()) continue;
    shown.runs.push_back(
        {group, results.case_row(*run / results.plan().repeats), std::move(members)});
  }
  if (!shown.runs.empty()) return shown;
  throw InputError(fmt::format("none of these runs has a feasible /{}, as {} records it", table,
                               table == "front" ? "nsga2" : "map_elites"));
}

std::array<std::size_t, 2> shown_dimensions(const PlotRequest& request, std::size_t count) {
  if (!request.dimensions) return {0, 1};
  std::vector<std::size_t> places;
  for (const std::string& part : comma_separated(*request.dimensions)) {
    places.push_back(number_in<std::size_t>(part).value_or(count));
  }
  if (places.size() == 2 && places[0] != places[1] && std::max(places[0], places[1]) < count) {
    return {places[0], places[1]};
  }
  throw InputError(fmt::format(
      R"(--dimensions: expected two different numbers below {}, such as 0,1, but found "{}")",
      count, *request.dimensions));
}

}  // namespace evoterra::detail
