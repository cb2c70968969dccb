#include "sweeps/summary.hpp"

#include <fmt/core.h>

namespace evoterra::cli {

std::string cases_not_shown(const detail::Results& results) {
  const std::size_t cases = first_cases(results, results.plan().case_count()).size();
  return cases > max_cases_shown ? fmt::format("and {} more cases\n", cases - max_cases_shown) : "";
}

std::string summary_by_case(const detail::Results& results) {
  constexpr detail::TableFormat format = detail::TableFormat::terminal;
  const detail::CaseTable table = case_table(results, first_cases(results, max_cases_shown),
                                             {.measures = usual_measures(results)});
  return formatted(table.rows, format) + cases_not_shown(results) +
         (results.plan().repeats > 1 ? remark(table.legend, format) : "");
}

}  // namespace evoterra::cli
