#include "symbolic_regression/prediction/training.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "evoterra/gp/text.hpp"
#include "symbolic_regression/input_names.hpp"
#include "symbolic_regression/prediction/formula.hpp"

namespace evoterra::fitness {
namespace {

ValueRange range_without(const csv::Column& column, const std::vector<bool>& held_out) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  ValueRange range{infinity, -infinity};
  for (std::size_t row = 0; row < held_out.size(); ++row) {
    const double value = column.values[row];
    if (!held_out[row]) range = {std::min(range.low, value), std::max(range.high, value)};
  }
  return range;
}

void add_columns(const Training& training, StoredModels& stored) {
  const csv::Table& table = training.data.table();
  std::vector<bool> held_out(table.target.values.size());
  for (const std::size_t row : training.data.split().test) held_out[row] = true;
  stored.target = {.column = table.target.name, .range = range_without(table.target, held_out)};
  for (std::size_t i = 0; i < table.inputs.size(); ++i) {
    stored.inputs.push_back({table.inputs[i].name, printed_name(training.primitives.inputs[i]),
                             range_without(table.inputs[i], held_out)});
  }
}

struct ScoredModel {
  const gp::Program* program = nullptr;
  StoredModel model;
  double error = 0;
};

ScoredModel scored_model(const Training& training, const gp::Program& program) {
  ScoredModel scored{&program};
  for (const Metric& metric : training.metrics(program)) {
    if (metric.name == "scale") scored.model.scale = metric.value;
    if (metric.name == "offset") scored.model.offset = metric.value;
    if (metric.name == "size") scored.model.size = static_cast<std::size_t>(metric.value);
    if (metric.name == "train_mse") scored.error = metric.value;
    if (metric.name.ends_with("_mse") || metric.name.ends_with("_r2")) {
      scored.model.errors.push_back(metric);
    }
  }
  return scored;
}

/// A front may hold a program many times, and those of several islands overlap.
std::map<std::size_t, ScoredModel> most_exact_by_size(const Training& training,
                                                      std::span<const gp::Program> front) {
  std::map<std::size_t, ScoredModel> by_size;
  std::set<std::uint64_t> seen;
  for (const gp::Program& program : front) {
    if (!seen.insert(program.hash()).second) continue;
    const ScoredModel scored = scored_model(training, program);
    if (!std::isfinite(scored.error)) continue;
    ScoredModel& held = by_size.try_emplace(scored.model.size, scored).first->second;
    if (scored.error < held.error) held = scored;
  }
  return by_size;
}

}  // namespace

std::string models_to_store(const Training& training, const gp::Program& best,
                            std::span<const gp::Program> front) {
  const gp::Primitives& primitives = training.primitives;
  StoredModels stored{.float32 = training.precision == Precision::float32};
  add_columns(training, stored);
  for (std::size_t i = gp::standard_functions().size(); i < primitives.functions.size(); ++i) {
    const gp::Function& function = primitives.functions[i];
    if (!function.optional) stored.plugin_functions.push_back(function.name);
  }

  std::map<std::size_t, ScoredModel> by_size = most_exact_by_size(training, front);
  const ScoredModel picked = scored_model(training, best);
  by_size[picked.model.size] = picked;
  for (auto& [size, scored] : by_size) {
    const gp::Program& program = *scored.program;
    StoredModel& model = scored.model;
    model.program = gp::to_text(program, primitives);
    model.guarded = gp::detail::guarded_nodes(program, primitives, training.values_on_all_rows);
    model.formula = written_formula({stored, model, program, primitives}, {});
    if (size == picked.model.size) stored.best = stored.models.size();
    stored.models.push_back(std::move(model));
  }
  return stored.json();
}

}  // namespace evoterra::fitness
