// Programs that Python can call. _program.py is the other side.
#include <pybind11/stl.h>

#include <algorithm>
#include <optional>

#include "evoterra/gp/evaluator.hpp"
#include "evoterra/gp/text.hpp"
#include "genomes.hpp"

namespace evoterra::python {
namespace {

/// For fewer cells, it takes longer to hand the GIL around than to compute.
constexpr std::size_t cells_without_gil = 10'000;

/// It may use every built-in function of a program genome.
HeldProgram parse_program(const std::string& text, const std::vector<std::string>& inputs) {
  gp::Primitives primitives{gp::standard_functions()};
  for (gp::Function& function : gp::detail::shaping_functions()) {
    if (std::ranges::count(inputs, function.name) > 0) continue;
    primitives.functions.push_back(std::move(function));
  }
  for (const std::string& name : inputs) primitives.inputs.push_back({name});
  gp::Program program = gp::parse(text, primitives);
  return {std::move(program), std::make_shared<const gp::Primitives>(std::move(primitives))};
}

/// The inputs must have one shape.
Array evaluate_program(const HeldProgram& held, const std::vector<Array>& inputs) {
  std::vector<py::ssize_t> shape;
  if (!inputs.empty()) shape.assign(inputs[0].shape(), inputs[0].shape() + inputs[0].ndim());
  Array result(shape);
  const std::span values(result.mutable_data(), static_cast<std::size_t>(result.size()));
  if (values.empty()) return result;
  std::vector<std::span<const double>> spans;
  spans.reserve(inputs.size());
  for (const Array& input : inputs) spans.emplace_back(input.data(), input.size());

  // A terrain's x and y have a value for each column and row, but here each cell has its own.
  std::optional<gp::Primitives> on_cells;
  for (std::size_t i = 0; i < held.primitives->inputs.size(); ++i) {
    if (held.primitives->inputs[i].shape == gp::Shape::grid) continue;
    if (!on_cells) on_cells = *held.primitives;
    on_cells->inputs[i].shape = gp::Shape::grid;
  }
  {
    std::optional<py::gil_scoped_release> release;
    if (values.size() >= cells_without_gil) release.emplace();
    gp::Evaluator<double>(on_cells ? *on_cells : *held.primitives, 1, values.size(), spans)
        .evaluate(held.program, values);
  }
  return result;
}

std::vector<std::string> input_names(const HeldProgram& held) {
  std::vector<std::string> names;
  for (const gp::Input& input : held.primitives->inputs) names.push_back(input.name);
  return names;
}

}  // namespace

void bind_programs(py::module_& core) {
  using Held = const HeldProgram&;
  py::class_<HeldProgram>(core, "Program")
      .def("text", [](Held held) { return gp::to_text(held.program, *held.primitives); })
      .def("formula", [](Held held) { return gp::to_infix(held.program, *held.primitives); })
      .def("size", [](Held held) { return held.program.size(); })
      .def("depth", [](Held held) { return gp::depth(held.program); })
      .def("inputs", input_names)
      .def("evaluate", evaluate_program);
  core.def("parse_program", parse_program);
}

}  // namespace evoterra::python
