// The tables, tests and report of the commands. Paths come as bytes, since they need not be UTF-8.
#include <pybind11/stl.h>

#include "evoterra/experiments/detail/comparison.hpp"
#include "evoterra/experiments/detail/report.hpp"
#include "evoterra/experiments/detail/tables.hpp"

namespace evoterra::python {
namespace {

namespace py = pybind11;

detail::TextRows table_rows(const detail::Results& results, std::vector<std::string> metrics,
                            bool median, bool misses_last, std::optional<std::string> pivot,
                            std::optional<std::int64_t> at_evaluations, bool runs) {
  const detail::TableRequest request{.metrics = std::move(metrics),
                                     .median = median,
                                     .misses_last = misses_last,
                                     .pivot = std::move(pivot),
                                     .at_evaluations = at_evaluations,
                                     .runs = runs,
                                     .for_programs = true};
  return requested_table(results, request).rows;
}

std::string compared_as_json(const detail::Results& results, std::string metric,
                             std::optional<std::string> baseline, std::optional<std::string> within,
                             std::optional<std::int64_t> at_evaluations, bool paired, double alpha,
                             const std::optional<std::string>& better) {
  detail::ComparisonOptions options{.measure = {.metric = std::move(metric),
                                                .at_evaluations = at_evaluations,
                                                .misses_last = true},
                                    .baseline = std::move(baseline),
                                    .within = std::move(within),
                                    .paired = paired,
                                    .alpha = alpha};
  if (better) options.better = better == "lower" ? detail::Better::lower : detail::Better::higher;
  return comparison_json(compare_cases(results, options));
}

}  // namespace

void bind_analysis(py::module_& core) {
  const py::call_guard<py::gil_scoped_release> without_gil;
  py::class_<detail::Results>(core, "StoredResults")
      .def(py::init<const std::string&>())
      .def("absences", detail::absences)
      .def("table", table_rows, without_gil)
      .def("compare", compared_as_json, without_gil)
      .def("report", detail::write_report, without_gil);
  core.def("require_report_path", detail::require_report_path);
}

}  // namespace evoterra::python
