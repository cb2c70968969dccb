#include <algorithm>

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
    for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
      end = is_whole ? std::string::npos : word.find(',', start);
      measures.push_back({word.substr(start, end - start)});
      require_metric(results, measures.back().metric);
    }
  }
  return measures;
}

std::vector<Measure> requested_measures(const Results& results, const TableRequest& request) {
  std::vector<Measure> measures = chosen_measures(results, request.metrics);
  if (measures.empty() && request.at_evaluations) measures = {{"best_fitness"}};
  if (measures.empty() && !request.runs) measures = usual_measures(results);
  for (Measure& measure : measures) {
    if (request.at_evaluations && measure.metric != "best_fitness") {
      throw InputError("--at-evaluations applies to best_fitness alone");
    }
    measure.at_evaluations = request.at_evaluations;
    measure.misses_last = request.misses_last;
  }
  return measures;
}

}  // namespace

CaseTable requested_table(const Results& results, const TableRequest& request) {
  if (request.runs && (request.pivot || request.median)) {
    throw InputError("--runs takes neither --pivot nor --median");
  }
  if (request.misses_last && !request.median) throw InputError("--misses-last needs --median");

  TableOptions options{.measures = requested_measures(results, request),
                       .median = request.median,
                       .digits = request.digits,
                       .for_programs = request.for_programs};
  if (request.pivot) options.pivot = find_axis(results.plan(), *request.pivot);
  if (request.runs) return {run_table(results, options), ""};
  return case_table(results, first_cases(results, results.plan().case_count()), options);
}

}  // namespace evoterra::detail
