#include <algorithm>

#include "analysis/running_times.hpp"
#include "evoterra/experiments/detail/tables.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

/// A word is one metric, or several with commas between them.
std::vector<Measure> chosen_measures(const Results& results,
                                     const std::vector<std::string>& words) {
  const std::vector<std::string> known = metric_names(results);
  std::vector<Measure> measures;
  for (const std::string& word : words) {
    const bool is_whole = std::ranges::find(known, word) != known.end();
    for (const std::string& name : is_whole ? std::vector{word} : comma_separated(word)) {
      measures.push_back({name});
    }
  }
  return measures;
}

std::vector<Measure> requested_measures(const Results& results, const TableRequest& request) {
  std::vector<Measure> measures = chosen_measures(results, request.metrics);
  if (measures.empty() && request.at_evaluations) measures = {{"best_fitness"}};
  if (measures.empty() && !request.runs) measures = usual_measures(results);
  for (Measure& measure : measures) {
    measure.at_evaluations = request.at_evaluations;
    measure.misses_last = request.misses_last;
    measure.exact = request.exact;
    require_measure(results, measure);
  }
  return measures;
}

void require_fitting_options(const TableRequest& request) {
  const auto refuse_if = [](bool is_wrong, const char* reason) {
    if (is_wrong) throw InputError(reason);
  };
  const bool chooses_cases = !request.cases.where.empty() || !request.cases.pool.empty();
  refuse_if(request.runs && (request.pivot || request.median),
            "--runs takes neither --pivot nor --median");
  refuse_if(request.runs && (request.targets || request.bold || chooses_cases),
            "--runs takes none of --targets, --bold, --where and --pool");
  refuse_if(request.misses_last && !request.median, "--misses-last needs --median");
  refuse_if(request.exact && !request.at_evaluations, "--exact needs --at-evaluations");
  refuse_if(request.targets && (request.median || !request.metrics.empty()),
            "--targets takes neither --metric nor --median");
  refuse_if(request.bold && request.for_programs, "--bold needs --format md or latex");
  refuse_if(!request.bold && (request.within || request.better || request.alpha),
            "--within, --better and --alpha need --bold");
}

}  // namespace

CaseTable requested_table(const Results& results, const TableRequest& request) {
  require_fitting_options(request);
  TableOptions options{.measures = requested_measures(results, request),
                       .median = request.median,
                       .digits = request.digits,
                       .for_programs = request.for_programs,
                       .bold = request.bold,
                       .better = better_named(request.better)};
  if (request.alpha) options.alpha = *request.alpha;
  if (request.pivot) options.pivot = find_axis(results.plan(), *request.pivot);
  if (request.within) options.within = find_axis(results.plan(), *request.within);
  if (request.runs) return {run_table(results, options), ""};

  const CaseSelection selection = select_cases(results, request.cases);
  if (options.pivot && selection.pooled.contains(*options.pivot)) {
    throw InputError("--pivot and --pool name the same axis");
  }
  if (!request.targets) return case_table(results, selection, options);
  return target_table(results, selection, options, parse_targets(*request.targets),
                      request.at_evaluations);
}

}  // namespace evoterra::detail
