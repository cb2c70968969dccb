#include "sweeps/summary.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace evoterra::cli {

std::string cases_not_shown(const detail::Results& results) {
  const std::size_t cases = first_cases(results, results.plan().case_count()).size();
  return cases > max_cases_shown ? fmt::format("and {} more cases\n", cases - max_cases_shown) : "";
}

std::string summary_by_case(const detail::Results& results) {
  constexpr detail::TableFormat format = detail::TableFormat::terminal;
  const detail::CaseTable table =
      case_table(results, detail::single_cases(first_cases(results, max_cases_shown)),
                 {.measures = usual_measures(results)});
  return formatted(table.rows, format) + cases_not_shown(results) +
         (results.plan().repeats > 1 ? remark(table.legend, format) : "");
}

std::string worker_lines(const detail::Results& results,
                         const std::vector<detail::RunUnderWay>& under_way) {
  const detail::SweepPlan& plan = results.plan();
  std::string text;
  std::string advice;
  for (std::size_t number = 0; number < std::min(plan.case_count(), max_cases_shown); ++number) {
    detail::Timing timing = timing_of(results, number);
    for (const detail::RunUnderWay& one : under_way) {
      if (one.run / plan.repeats == number) timing += one.timing;
    }
    if (timing.empty()) continue;
    const std::string name = plan.case_count() > 1 ? fmt::format("case {}: ", number) : "";
    text += name + timing_in_words(timing) + '\n';
    if (!advice.empty()) continue;
    advice = advice_on_idle_workers(timing, results.case_row(number).settings);
    if (!advice.empty()) advice = fmt::format("{}{}\n", name, advice);
  }
  return text + advice;
}

}  // namespace evoterra::cli
