// A whole model as text, LaTeX, SymPy or Python.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "evoterra/fitness/detail/fitted_model.hpp"

namespace evoterra::fitness {

struct ModelToWrite {
  const StoredModels& run;
  const StoredModel& model;
  const gp::Program& program;
  const gp::Primitives& primitives;  ///< With the inputs of `run`.
};

/// Throws InputError if the format cannot express the model.
std::string written_formula(const ModelToWrite& source, const FormulaStyle& style);

/// The symbols of the inputs that a program uses, rising.
std::vector<std::size_t> inputs_in(const gp::Program& program);

}  // namespace evoterra::fitness
