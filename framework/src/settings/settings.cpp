#include "evoterra/framework/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "evoterra/framework/detail/forms.hpp"
#include "evoterra/io/error.hpp"
#include "settings/scope.hpp"

namespace evoterra {
namespace {

using detail::Json;
using detail::Scope;
using detail::Shape;

Rule within_type(Rule rule, const Shape& shape) {
  rule.lowest = std::max(rule.lowest, shape.lowest);
  rule.highest = std::min(rule.highest, shape.highest);
  return rule;
}

/// Makes the paths in `value` absolute, and notes them as input files.
void locate_files(Json& value, const std::string& key, detail::Document& document) {
  if (value.is_array()) {
    for (std::size_t i = 0; i < value.size(); ++i) {
      locate_files(value[i], fmt::format("{}[{}]", key, i), document);
    }
  }
  if (!value.is_string() || value.get_ref<const std::string&>().empty()) return;
  namespace fs = std::filesystem;
  const fs::path path = fs::absolute(fs::path(document.directory) / value.get<std::string>());
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored) || !std::ifstream(path)) {
    throw InputError(fmt::format(
        "{}: cannot read the file \"{}\" (a relative path starts at the experiment's folder)", key,
        path.string()));
  }
  value = path.string();
  document.files.push_back({key, path.string()});
}

Json read_value(Scope& scope, std::string_view key, const Shape& shape, const Json& initial,
                const Rule& rule, std::string_view help) {
  const std::string path = scope.path_of(key);
  if (scope.document.listing) {
    scope.listed.push_back({.key = std::string(key),
                            .help = std::string(help),
                            .default_json = rule.is_required ? "" : initial.dump(),
                            .shape = shape,
                            .rule = rule});
    return initial;
  }

  const Json* given = scope.given(key);
  const Json* fallback = scope.fallback(key);
  if (!given && !fallback && rule.is_required) {
    scope.refuse_missing(key, detail::accepted(shape, rule));
  }
  Json standard = fallback ? *fallback : initial;
  Json value = conform(given ? *given : standard, shape, rule, path);
  if (rule.allows_single && !rule.is_required) standard = conform(standard, shape, rule, path);

  const std::string& name = scope.declared.emplace_back(key);
  scope.resolved[name] = value;
  if (rule.is_file) {
    locate_files(value, path, scope.document);
  } else if (!rule.is_incidental && (value != standard || (rule.is_required && !fallback))) {
    scope.identity[name] = value;
  }
  return value;
}

}  // namespace

detail::Value Settings::read(std::string_view key, const Shape& shape, const detail::Value& initial,
                             const Rule& rule, std::string_view help) {
  Json value = read_value(scope_, key, shape, as_json(initial), within_type(rule, shape), help);
  if (rule.allows_single && !value.is_array() && !value.is_null()) {
    const Json::array_t copies(std::max<std::size_t>(shape.lengths.at(0), 1), value);
    value = copies;
  }
  return detail::as_value(value);
}

void Settings::add_json(std::string_view key, std::string& text, std::string_view help) {
  const Json initial = text.empty() ? Json() : Json::parse(text);
  text = read_value(scope_, key, {Shape::Scalar::json}, initial, anything(), help).dump();
}

void detail::add_with_forms(Settings& settings, std::string_view key, std::string& text,
                            std::string_view help, const Settings::Declaration& forms) {
  Scope& scope = settings.scope();
  // A text is a path if one of the forms is an input file.
  const auto is_file = [](const SettingInfo& form) { return form.rule.is_file; };
  const Json* given = scope.given(key);
  if (given != nullptr && given->is_string() &&
      std::ranges::any_of(list_settings(settings.registry(), forms).settings, is_file)) {
    std::string path;
    settings.add(key, path, input_file(), help);
    text = Json(path).dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  settings.add_json(key, text, help);
  if (!settings.listing()) return;
  scope.listed.back().members = scope.read_child(scope.path_of(key), {}, forms).listed;
}

bool detail::is_declared(const Settings& settings, std::string_view key) {
  const Scope& scope = settings.scope();
  return std::ranges::count(scope.declared, key) +
             std::ranges::count(scope.listed, key, &SettingInfo::key) >
         0;
}

void detail::add_to_identity(Settings& settings, std::string_view key,
                             const std::vector<std::string>& values) {
  settings.scope().identity[std::string(key)] = values;
}

void detail::list_members(Settings& settings, const std::vector<std::string>& found) {
  if (settings.listing()) settings.scope().document.members = found;
}

void Settings::group(std::string_view key, std::string_view help, const Declaration& declare) {
  Scope child = scope_.read_child(scope_.path_of(key), scope_.layers_of(key, false), declare);
  if (listing()) {
    scope_.listed.push_back({.kind = detail::SettingInfo::Kind::group,
                             .key = std::string(key),
                             .help = std::string(help),
                             .members = std::move(child.listed)});
  }
  scope_.adopt(key, std::move(child));
}

void Settings::check(bool condition, std::string_view key, std::string_view reason) const {
  if (!condition && !listing())
    throw InputError(fmt::format("{}: {}", scope_.path_of(key), reason));
}

bool Settings::given(std::string_view key) const { return scope_.given(key) != nullptr; }

bool Settings::listing() const { return scope_.document.listing; }

void Settings::suggest(std::string_view json) {
  detail::Document& document = scope_.document;
  if (listing()) {
    document.suggested.emplace_back(json);
    return;
  }
  const Json& defaults = document.owned.emplace_back(Json::parse(json, nullptr, true, true));
  auto& fallbacks = document.root->layers.fallbacks;
  fallbacks.insert(fallbacks.begin(), scope_.as_object(defaults, "the problem's defaults", false));
}

const std::string& Settings::directory() const { return scope_.document.directory; }

const Registry& Settings::registry() const { return scope_.document.registry; }

}  // namespace evoterra
