#include "evoterra/fitness/detail/stored_models.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::fitness {
namespace {

using detail::Json;

constexpr int models_version = 1;

/// JSON has null for a number that is not finite.
double stored_number(const Json& json) {
  return json.is_null() ? std::numeric_limits<double>::quiet_NaN() : json.get<double>();
}

Json json_of(const StoredColumn& column) {
  Json json{{"column", column.column}};
  if (!column.name.empty()) json["name"] = column.name;
  if (column.range) json["range"] = {column.range->low, column.range->high};
  return json;
}

StoredColumn column_in(const Json& json) {
  StoredColumn column{json.at("column"), json.value("name", "")};
  if (json.contains("range")) column.range = {json["range"].at(0), json["range"].at(1)};
  return column;
}

Json json_of(const StoredModel& model) {
  Json errors = Json::object();
  for (const Metric& error : model.errors) errors[error.name] = error.value;
  return {{"size", model.size},   {"formula", model.formula}, {"program", model.program},
          {"scale", model.scale}, {"offset", model.offset},   {"guarded", model.guarded},
          {"errors", errors}};
}

StoredModel model_in(const Json& json) {
  StoredModel model{json.at("program"), stored_number(json.at("scale")),
                    stored_number(json.at("offset")), json.at("size")};
  json.at("guarded").get_to(model.guarded);
  json.at("formula").get_to(model.formula);
  for (const auto& error : json.at("errors").items()) {
    model.errors.push_back({error.key(), stored_number(error.value())});
  }
  return model;
}

StoredModels models_in(const Json& json) {
  if (json.at("version").get<double>() > models_version) {
    throw InputError(
        fmt::format("the models have version {}, and this release reads up to {}; use a newer "
                    "evoterra",
                    json["version"].dump(), models_version));
  }
  StoredModels stored{column_in(json.at("target"))};
  for (const Json& input : json.at("inputs")) stored.inputs.push_back(column_in(input));
  stored.float32 = json.at("precision") == "float32";
  json.at("plugin_functions").get_to(stored.plugin_functions);
  for (const Json& model : json.at("models")) stored.models.push_back(model_in(model));
  json.at("best").get_to(stored.best);
  if (stored.best >= stored.models.size()) throw InputError("the stored models lack their best");
  return stored;
}

}  // namespace

std::string StoredModels::json() const {
  Json json{{"version", models_version},
            {"target", json_of(target)},
            {"inputs", Json::array()},
            {"precision", float32 ? "float32" : "float64"},
            {"plugin_functions", plugin_functions},
            {"best", best},
            {"models", Json::array()}};
  for (const StoredColumn& input : inputs) json["inputs"].push_back(json_of(input));
  for (const StoredModel& model : models) json["models"].push_back(json_of(model));
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

StoredModels StoredModels::parse(std::string_view json) {
  try {
    return models_in(detail::parse_json(json));
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("the stored models are damaged ({})", error.what()));
  }
}

const StoredModel& StoredModels::choose(std::optional<std::size_t> size) const {
  if (!size) return models.at(best);
  const auto fits = [&](const StoredModel& model) { return model.size <= *size; };
  const auto found = std::find_if(models.rbegin(), models.rend(), fits);
  if (found != models.rend()) return *found;
  throw InputError(fmt::format("no model has a size of {} or less; {} has {}", *size,
                               models.size() > 1 ? "the smallest" : "the only one",
                               models.front().size));
}

}  // namespace evoterra::fitness
