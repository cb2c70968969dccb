// The models of symbolic regression. _model.py is the other side.
#include <pybind11/stl.h>

#include "arrays.hpp"
#include "evoterra/experiments/detail/results.hpp"
#include "evoterra/fitness/builtin.hpp"
#include "evoterra/fitness/detail/fitted_model.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::python {
namespace {

using fitness::FittedModel;

FittedModel model_from_json(const std::string& json, std::optional<std::size_t> size) {
  return {fitness::StoredModels::parse(json), size, builtin_registry()};
}

FittedModel model_of_run(const detail::Results& results, std::size_t run,
                         std::optional<std::size_t> size) {
  const detail::RunRow row = results.row(run);
  return {fitness::models_of({results.models(run), results.case_row(row.case_number).settings,
                              row.best, row.metrics, results.artifacts(run)}),
          size, builtin_registry()};
}

/// `columns` has a row for each used input. Gives the predictions and the warnings.
py::tuple model_predictions(const FittedModel& model, const Array& columns) {
  if (columns.ndim() != 2 || std::cmp_not_equal(columns.shape(0), model.used_inputs().size())) {
    throw InputError("expected an array with a row for each input that the model uses");
  }
  const auto rows = static_cast<std::size_t>(columns.shape(1));
  std::vector<std::span<const double>> spans(model.used_inputs().size());
  for (std::size_t i = 0; i < spans.size(); ++i) spans[i] = {columns.data() + i * rows, rows};
  std::vector<double> predictions;
  {
    const py::gil_scoped_release release;
    predictions = model.predict(spans, rows);
  }
  return py::make_tuple(Array(columns.shape(1), predictions.data()),
                        model.warnings(spans, predictions));
}

py::tuple model_formula(const FittedModel& model, const std::string& format,
                        std::optional<int> digits, bool plain) {
  const fitness::FormulaStyle style{fitness::formula_format(format), digits, plain};
  return py::make_tuple(model.formula(style), model.formula_warning(style));
}

}  // namespace

void bind_models(py::module_& core) {
  py::class_<FittedModel>(core, "FittedModel")
      .def_static("from_json", model_from_json)
      .def_static("of_run", model_of_run)
      .def("rename_inputs", &FittedModel::rename_inputs)
      .def("used_inputs", &FittedModel::used_inputs)
      .def("find_columns", &FittedModel::find_columns)
      .def("predict", model_predictions)
      .def("formula", model_formula);
}

}  // namespace evoterra::python
