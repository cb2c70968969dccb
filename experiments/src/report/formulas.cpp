#include <algorithm>

#include "analysis/json_writing.hpp"
#include "analysis/summaries/spread.hpp"
#include "evoterra/io/detail/json.hpp"
#include "report/sections.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t formula_runs_per_case = 3, max_formula_bytes = 2'000'000;
constexpr std::size_t max_models = 100, max_formula_length = 5000, max_residuals = 2000;

/// Its rows are pairs of a target and its prediction.
bool holds_predictions(const Artifact& artifact) {
  const auto y = artifact.labels.find("y");
  return y != artifact.labels.end() && y->second == "predicted" && artifact.shape.size() == 2 &&
         artifact.shape[1] == 2 && artifact.labels.contains("formula");
}

/// They are taken here, since the page's float32 would lose those of a close fit.
std::string residuals_json(const Artifact& artifact) {
  const auto point = [&](std::size_t row) {
    const double predicted = artifact.values[2 * row + 1];
    return json_list(std::vector{predicted, artifact.values[2 * row] - predicted}, json_figure);
  };
  return json_object({{"name", json_string(artifact.name)},
                      {"rows", json_number(artifact.shape[0])},
                      {"points", json_list(spread_over(artifact.shape[0], max_residuals), point)}});
}

/// Release 0.1.0 stored no models, but its artifacts have the formula.
Json model_in_artifact(const RunRow& row, const Artifact& artifact) {
  Json errors = Json::object();
  for (const Metric& metric : row.metrics) errors[metric.name] = metric.value;
  const Json model{
      {"size", row.metric("size")}, {"formula", artifact.labels.at("formula")}, {"errors", errors}};
  const auto target = artifact.labels.find("x");
  return {{"target", {{"column", target == artifact.labels.end() ? "" : target->second}}},
          {"best", 0},
          {"models", Json::array({model})}};
}

std::string models_json(const Json& stored) {
  const Json& models = stored.at("models");
  const auto best = stored.at("best").get<std::size_t>();
  std::vector<std::size_t> shown = spread_over(models.size(), max_models);
  const auto place = std::ranges::lower_bound(shown, best);
  if (place == shown.end() || *place != best) shown.insert(place, best);
  return json_list(shown, [&](std::size_t index) {
    const Json& model = models.at(index);
    std::string formula = model.at("formula");
    if (formula.size() > max_formula_length) formula = formula.substr(0, max_formula_length) + "…";
    return json_object({{"size", model.at("size").dump()},
                        {"picked", index == best ? "true" : "false"},
                        {"formula", json_string(formula)},
                        {"errors", model.at("errors").dump()}});
  });
}

/// Empty if the run has no formula.
std::string run_formulas_json(const Results& results, std::size_t run) {
  const RunRow row = results.row(run);
  const std::string text = results.models(run);
  if (text.empty() && std::isnan(row.metric("train_mse"))) return "";
  std::vector<Artifact> predictions = results.artifacts(run);
  std::erase_if(predictions, [](const Artifact& one) { return !holds_predictions(one); });
  if (text.empty() && predictions.empty()) return "";
  const Json stored = text.empty() ? model_in_artifact(row, predictions.front()) : parse_json(text);
  return json_object({{"case", json_number(row.case_number)},
                      {"run", json_number(run)},
                      {"target", json_string(stored.at("target").at("column").get<std::string>())},
                      {"models", models_json(stored)},
                      {"residuals", json_list(predictions, residuals_json)}});
}

}  // namespace

std::string formulas_json(const Results& results, std::span<const std::size_t> cases) {
  std::vector<std::string> runs;
  std::size_t bytes = 0;
  for (const RankedRun& ranked : runs_by_rank(results, cases, formula_runs_per_case)) {
    if (bytes > max_formula_bytes) break;
    std::string json = run_formulas_json(results, ranked.run);
    bytes += json.size();
    if (!json.empty()) runs.push_back(std::move(json));
  }
  return json_list(runs);
}

}  // namespace evoterra::detail
