// The commands' tables, tests, figures and report. Paths come as bytes, which need not be UTF-8.
#include <pybind11/stl.h>

#include "evoterra/experiments/detail/plot.hpp"
#include "evoterra/experiments/detail/rank_comparison.hpp"
#include "evoterra/experiments/detail/report.hpp"
#include "evoterra/experiments/detail/tables.hpp"

namespace evoterra::python {
namespace {

namespace py = pybind11;

/// The options of a command, by their names in Python. Those that are absent keep their defaults.
class OptionReader {
 public:
  explicit OptionReader(py::dict given) : given_(std::move(given)) {}

  template <class T>
  const OptionReader& operator()(const char* name, T& value) const {
    if (given_.contains(name)) value = given_[name].cast<T>();
    return *this;
  }

 private:
  py::dict given_;
};

detail::TextRows table_rows(const detail::Results& results, py::dict given) {
  detail::TableRequest request{.for_programs = true};
  const OptionReader read(std::move(given));
  read("metrics", request.metrics)("median", request.median)("misses_last", request.misses_last);
  read("at_evaluations", request.at_evaluations)("exact", request.exact);
  read("pivot", request.pivot)("runs", request.runs)("targets", request.targets);
  read("where", request.cases.where)("pool", request.cases.pool);
  const py::gil_scoped_release release;
  return requested_table(results, request).rows;
}

std::string compared_as_json(const detail::Results& results, py::dict given) {
  detail::ComparisonOptions options{.measure = {.misses_last = true}};
  std::optional<std::string> better;
  const OptionReader read(std::move(given));
  read("metric", options.measure.metric)("better", better);
  read("at_evaluations", options.measure.at_evaluations)("exact", options.measure.exact);
  read("baseline", options.baseline)("within", options.within)("across", options.across);
  read("paired", options.paired)("alpha", options.alpha);
  read("where", options.cases.where)("pool", options.cases.pool);
  options.better = detail::better_named(better);
  const py::gil_scoped_release release;
  return options.across.empty() ? comparison_json(compare_cases(results, options))
                                : rank_comparison_json(compare_ranks(results, options));
}

std::string plotted_as_json(const detail::Results& results, py::dict given) {
  detail::PlotRequest request;
  const OptionReader read(std::move(given));
  read("kind", request.kind)("metric", request.metric)("better", request.better);
  read("where", request.cases.where)("pool", request.cases.pool);
  read("within", request.within)("across", request.across)("targets", request.targets);
  read("at_evaluations", request.at_evaluations)("exact", request.exact)("alpha", request.alpha);
  read("against", request.against)("run", request.run)("dimensions", request.dimensions);
  read("x_scale", request.x_scale)("y_scale", request.y_scale);
  const py::gil_scoped_release release;
  return plot_json(results, request);
}

void write_own_report(const detail::Results& results, const std::string& path) {
  write_report(results, path);
}

}  // namespace

void bind_analysis(py::module_& core) {
  const py::call_guard<py::gil_scoped_release> without_gil;
  py::class_<detail::Results>(core, "StoredResults")
      .def(py::init<const std::string&>())
      .def("absences", detail::absences)
      .def("table", table_rows)
      .def("compare", compared_as_json)
      .def("plot", plotted_as_json)
      .def("report", write_own_report, without_gil);
  core.def("require_report_path", detail::require_report_path);
}

}  // namespace evoterra::python
