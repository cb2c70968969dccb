#include "analysis/json_writing.hpp"
#include "evoterra/experiments/detail/timing.hpp"
#include "report/sections.hpp"

namespace evoterra::detail {

std::string workers_json(const Results& results, std::size_t case_number) {
  const Timing timing = timing_of(results, case_number);
  if (timing.counts.empty()) return "null";
  const auto bin = [](const auto& entry) {
    return '[' + json_figure(Timing::seconds_of(entry.first)) + ',' + json_number(entry.second) +
           ']';
  };
  const auto time = [](double seconds) { return json_string(seconds_in_words(seconds)); };
  const std::string advice = advice_on_idle_workers(timing, results.case_row(case_number).settings);
  return json_object({{"count", json_number(timing.workers)},
                      {"busy", json_figure(timing.busy_share())},
                      {"median", time(timing.quantile(0.5))},
                      {"ninthDecile", time(timing.quantile(0.9))},
                      {"longest", time(timing.longest_seconds)},
                      {"bins", json_list(timing.counts, bin)},
                      {"advice", json_string(advice)}});
}

}  // namespace evoterra::detail
