#include "callback.hpp"

#include "scores.hpp"

namespace evoterra::python {
namespace {

/// By the names of the columns of /generations.
py::list island_dicts(const std::vector<Statistics>& islands) {
  py::list dicts;
  for (const Statistics& island : islands) {
    py::dict figures;
    figures["best_fitness"] = island.best_fitness;
    figures["mean_fitness"] = island.mean_fitness;
    figures["not_finite"] = island.not_finite;
    figures["mean_size"] = island.mean_size;
    figures["diversity"] = island.diversity;
    for (const Metric& metric : island.metrics) figures[py::str(metric.name)] = metric.value;
    dicts.append(figures);
  }
  return dicts;
}

}  // namespace

bool ask_callback(CallQueue& calls, const detail::Run& run, const detail::Case& its_case,
                  const detail::Search& search) {
  auto question = [run, settings = its_case.settings, now = search.progress(), best = search.best(),
                   islands = search.statistics(), reason = std::string(search.stop_reason())] {
    py::dict counts;
    counts["run"] = run.number;
    counts["case"] = run.case_number;
    counts["repeat"] = run.repeat;
    counts["generation"] = now.generation;
    counts["evaluations"] = now.evaluations;
    counts["seconds"] = now.seconds;
    return py::make_tuple(settings, member_tuple(best), island_dicts(islands), reason, counts);
  };
  return ask<bool>(calls, "callback", std::move(question));
}

}  // namespace evoterra::python
