// Release 0.1.0 stored no models. Its runs have a program and its scaling, and some have artifacts.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/fitness/detail/stored_models.hpp"
#include "evoterra/gp/primitives.hpp"
#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/error.hpp"
#include "symbolic_regression/input_names.hpp"

namespace evoterra::fitness {
namespace {

struct ProgramWord {
  std::string text;
  bool is_call = false;
};

/// One for each node.
std::vector<ProgramWord> words_of(std::string_view program) {
  std::vector<ProgramWord> words;
  for (std::size_t start = 0, end = 0; start < program.size(); start = end + 1) {
    end = std::min(program.find_first_of("(),", start), program.size());
    if (end == start) continue;
    words.push_back(
        {std::string(program.substr(start, end - start)), program.substr(end).starts_with('(')});
  }
  return words;
}

/// The rows are pairs of a target and a prediction.
ValueRange range_of_targets(const Artifact& rows) {
  ValueRange range{rows.values[0], rows.values[0]};
  for (std::size_t at = 0; at < rows.values.size(); at += 2) {
    range = {std::min(range.low, rows.values[at]), std::max(range.high, rows.values[at])};
  }
  return range;
}

/// The header's names are known only if the experiment listed them.
StoredColumn column_behind(const std::string& name, const std::vector<std::string>& listed) {
  const auto has_name = [&](const std::string& column) { return name_in_programs(column) == name; };
  const bool is_known = std::ranges::count_if(listed, has_name) == 1;
  return {is_known ? *std::ranges::find_if(listed, has_name) : name, name};
}

StoredModels released_models(const StoredRun& run, const detail::Json& problem) {
  StoredModels stored{.target = {problem.at("target")},
                      .knows_columns = false,
                      .float32 = problem.at("precision") == "float32"};
  StoredModel& model = stored.models.emplace_back(StoredModel{std::string(run.best)});
  for (const Metric& metric : run.metrics) {
    if (metric.name == "scale") model.scale = metric.value;
    if (metric.name == "offset") model.offset = metric.value;
    const bool is_error = metric.name.ends_with("_mse") || metric.name.ends_with("_r2");
    if (is_error && !std::isnan(metric.value)) model.errors.push_back(metric);
  }
  for (const Artifact& rows : run.artifacts) {
    if (rows.name == "train" && !rows.values.empty()) stored.target.range = range_of_targets(rows);
  }

  const auto listed = problem.at("inputs").get<std::vector<std::string>>();
  const std::vector<gp::Function> standard = gp::standard_functions();
  const std::vector<ProgramWord> words = words_of(run.best);
  model.size = words.size();
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string& word = words[at].text;
    if (words[at].is_call) {
      if (std::ranges::count(standard, word, &gp::Function::name) == 0) {
        stored.plugin_functions.push_back(word);
      }
      model.guarded.push_back(at);  // Nothing says which cases for zero the data met.
    } else if (!detail::number_in<double>(word) &&
               std::ranges::count(stored.inputs, word, &StoredColumn::name) == 0) {
      stored.inputs.push_back(column_behind(word, listed));
    }
  }
  return stored;
}

}  // namespace

StoredModels models_of(const StoredRun& run) {
  using detail::Json;
  if (!run.models.empty()) return StoredModels::parse(run.models);
  try {
    const Json problem = Json::parse(run.settings).at("problem");
    if (problem.at("type") != "symbolic_regression") {
      throw InputError(
          fmt::format(R"(the problem is {}, and only "symbolic_regression" has models)",
                      problem["type"].dump()));
    }
    return released_models(run, problem);
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("the stored settings are damaged ({})", error.what()));
  }
}

}  // namespace evoterra::fitness
