// The schema requires no key of a case, since a sweep or a problem's defaults may supply any.
#include <cmath>

#include "evoterra/experiments/detail/catalogue.hpp"
#include "experiment_file/dotted_key.hpp"

namespace evoterra::detail {
namespace {

Json any_of_schemas(Json schemas) { return {{"anyOf", std::move(schemas)}}; }

Json scalar_schema(const Shape& shape, const Rule& rule) {
  switch (shape.scalar) {
    case Shape::Scalar::boolean:
      return {{"type", "boolean"}};
    case Shape::Scalar::text:
      return rule.choices.empty() ? Json{{"type", "string"}} : Json{{"enum", rule.choices}};
    case Shape::Scalar::json:
      return Json::object();
    case Shape::Scalar::integer:
    case Shape::Scalar::number:
      break;
  }
  const bool whole = shape.scalar == Shape::Scalar::integer;
  Json schema{{"type", whole ? "integer" : "number"}};
  const auto bound = [&](const char* keyword, double value) {
    if (!std::isfinite(value)) return;
    schema[keyword] = whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
  };
  bound(rule.lowest_excluded ? "exclusiveMinimum" : "minimum", rule.lowest);
  bound("maximum", rule.highest);
  return schema;
}

Json value_schema(const Shape& shape, const Rule& rule) {
  // A shape does not tell whether null stands for a list or for one of its items.
  const auto or_null = [&](const Json& one) {
    return shape.nullable ? any_of_schemas(Json::array({one, {{"type", "null"}}})) : one;
  };
  Json schema = or_null(scalar_schema(shape, rule));
  for (std::size_t level = shape.lengths.size(); level > 0; --level) {
    const std::size_t length = shape.lengths[level - 1];
    Json list{{"type", "array"}, {"items", schema}};
    if (length != Shape::any_length) list["minItems"] = list["maxItems"] = length;
    schema = or_null(rule.allows_single ? any_of_schemas(Json::array({schema, list})) : list);
  }
  return schema;
}

Json mutation_list_schema() {
  return {{"type", "array"}, {"items", {{"$ref", "#/definitions/listed_mutation"}}}};
}

Json setting_schema(const SettingInfo& setting);

Json object_schema(const std::vector<SettingInfo>& settings, Json properties = Json::object()) {
  for (const SettingInfo& setting : settings) {
    Json& schema = properties[setting.key] = {{"description", setting.help}};
    schema.update(setting_schema(setting));
    if (setting.kind == SettingInfo::Kind::value && !setting.default_json.empty()) {
      schema["default"] = Json::parse(setting.default_json);
    }
  }
  return {{"type", "object"}, {"properties", properties}, {"additionalProperties", false}};
}

Json setting_schema(const SettingInfo& setting) {
  const Json role{{"$ref", "#/definitions/" + setting.role}};
  switch (setting.kind) {
    case SettingInfo::Kind::group:
      return object_schema(setting.members);
    case SettingInfo::Kind::part:
      return {{"allOf", Json::array({role})}};  // In draft 7, a $ref hides what stands beside it.
    case SettingInfo::Kind::parts:
      return setting.role == "mutation" ? mutation_list_schema()
                                        : Json{{"type", "array"}, {"items", role}};
    case SettingInfo::Kind::value:
      break;
  }
  if (setting.members.empty()) return value_schema(setting.shape, setting.rule);
  Json forms = Json::array();
  for (const SettingInfo& form : setting.members) forms.push_back(setting_schema(form));
  return any_of_schemas(std::move(forms));
}

/// A list, or an object from label to item; with at least one.
Json axis_schema(const Json& item) {
  return {{"type", Json::array({"array", "object"})},
          {"items", item},
          {"additionalProperties", item},
          {"minItems", 1},
          {"minProperties", 1}};
}

Json by_dotted_key(const Json& value) {
  return {{"type", "object"},
          {"propertyNames", {{"pattern", "^(problem|algorithm|islands|stop)($|\\.)"}}},
          {"additionalProperties", value}};
}

void describe_sweep(Json& sweep) {
  const auto range = [](Shape::Scalar scalar, const Rule& rule) {
    return value_schema({.scalar = scalar, .lengths = {2}}, rule);
  };
  const Json distribution{{"type", "object"},
                          {"properties",
                           {{"uniform", range(Shape::Scalar::number, anything())},
                            {"log_uniform", range(Shape::Scalar::number, above(0))},
                            {"integer", range(Shape::Scalar::integer, anything())},
                            {"choice", axis_schema(true)}}},
                          {"additionalProperties", false},
                          {"minProperties", 1},
                          {"maxProperties", 1}};
  Json& keys = sweep["properties"];
  keys["grid"].update(by_dotted_key(axis_schema(true)));
  keys["cases"].update(axis_schema(by_dotted_key(true)));
  keys["random"]["properties"]["keys"].update(by_dotted_key(distribution));
  keys["random"]["required"] = Json::array({"samples", "keys"});
}

}  // namespace

std::string json_schema(const Catalogue& catalogue) {
  Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
              {"title", "An evoterra experiment"}};
  schema.update(object_schema(catalogue.settings));
  describe_sweep(schema["properties"]["sweep"]);
  for (const PartInfo& part : catalogue.parts) {
    const Json name{{"const", part.name}, {"description", part.help}};
    Json& forms = schema["definitions"][part.role]["anyOf"];
    forms.push_back(name);
    forms.push_back(object_schema(part.settings, {{"type", name}}));
  }
  Json listed = schema["definitions"]["mutation"];
  for (Json& form : listed["anyOf"]) {
    if (form.contains("properties"))
      form["properties"]["weight"] = {{"type", "number"}, {"minimum", 0}};
  }
  schema["definitions"]["listed_mutation"] = std::move(listed);
  schema["definitions"]["mutation"]["anyOf"].push_back(mutation_list_schema());
  return schema.dump(2);
}

}  // namespace evoterra::detail
