#include "settings/value_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/framework/detail/reading.hpp"
#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

using Scalar = Shape::Scalar;

std::string range_in_words(const Shape& shape, const Rule& rule) {
  // The limits of a C++ type are mentioned only to a value that passes them.
  const bool low = rule.lowest > shape.lowest || rule.lowest == 0;
  const bool high = rule.highest < shape.highest;
  if (rule.lowest_excluded) {
    return fmt::format(" above {}", rule.lowest) +
           (high ? fmt::format(" and at most {}", rule.highest) : "");
  }
  if (low && high) return fmt::format(" from {} to {}", rule.lowest, rule.highest);
  if (low) return fmt::format(" of at least {}", rule.lowest);
  return high ? fmt::format(" of at most {}", rule.highest) : "";
}

std::string scalar_in_words(const Shape& shape, const Rule& rule) {
  switch (shape.scalar) {
    case Scalar::boolean:
      return "true or false";
    case Scalar::integer:
      return "a whole number" + range_in_words(shape, rule);
    case Scalar::number:
      return "a number" + range_in_words(shape, rule);
    case Scalar::text:
      if (rule.is_file) return "the path of a file";
      return rule.choices.empty() ? "a text" : "one of " + quoted_list(rule.choices);
    case Scalar::json:
      break;
  }
  return "any JSON";
}

Shape item_shape(Shape shape) {
  shape.lengths.erase(shape.lengths.begin());
  shape.nullable = false;
  return shape;
}

[[noreturn]] void refuse_value(const Json& json, const Shape& shape, const Rule& rule,
                               const std::string& path, std::string_view hint = "") {
  throw InputError(fmt::format("{}: expected {}, but found {}{}", path, accepted(shape, rule),
                               excerpt(json), hint));
}

Json conform_number(const Json& json, const Shape& shape, const Rule& rule,
                    const std::string& path) {
  if (!json.is_number()) refuse_value(json, shape, rule, path);
  const double number = json.get<double>();
  const bool whole = shape.scalar == Scalar::integer;
  if (!std::isfinite(number) || (whole && number != std::floor(number))) {
    refuse_value(json, shape, rule, path);
  }
  if (number < rule.lowest || number > rule.highest ||
      (rule.lowest_excluded && number == rule.lowest)) {
    const bool past_type = number < shape.lowest || number > shape.highest;
    refuse_value(json, past_type ? Shape{shape.scalar} : shape, rule, path);
  }
  return whole ? Json(static_cast<std::int64_t>(number)) : Json(number);
}

Json conform_text(const Json& json, const Shape& shape, const Rule& rule, const std::string& path) {
  if (json.is_number() && rule.choices.empty()) {
    refuse_value(
        json, shape, rule, path,
        fmt::format(R"(; as a text, that is "{0}", or '"{0}"' in a shell)", excerpt(json)));
  }
  if (!json.is_string()) refuse_value(json, shape, rule, path);
  const auto& text = json.get_ref<const std::string&>();
  if (text.find('\0') != std::string::npos) {
    throw InputError(path + ": a text may not hold the character \\u0000");
  }
  if (!rule.choices.empty() && std::ranges::count(rule.choices, text) == 0) {
    throw InputError(
        fmt::format("{}: unknown value {} ({})", path, excerpt(json), advice(text, rule.choices)));
  }
  return json;
}

Json conform_list(const Json& json, const Shape& shape, const Rule& rule, const std::string& path) {
  const std::size_t length = shape.lengths.front();
  const Shape item = item_shape(shape);
  if (rule.allows_single && !json.is_array()) return conform(json, item, rule, path);
  if (!json.is_array() || (length != Shape::any_length && json.size() != length)) {
    refuse_value(json, shape, rule, path);
  }
  Json list = Json::array();
  for (std::size_t i = 0; i < json.size(); ++i) {
    list.push_back(conform(json[i], item, rule, fmt::format("{}[{}]", path, i)));
  }
  const bool single = rule.allows_single && length != Shape::any_length &&
                      std::ranges::all_of(list, [&](const Json& one) { return one == list[0]; });
  return single ? list[0] : list;
}

}  // namespace

std::string accepted(const Shape& shape, const Rule& rule) {
  if (shape.lengths.empty()) return scalar_in_words(shape, rule);
  const std::string item = accepted(item_shape(shape), rule);
  const std::size_t length = shape.lengths.front();
  const std::string list =
      length == Shape::any_length ? "a list" : fmt::format("a list of {}", length);
  if (rule.allows_single) return fmt::format("{}, or {} such", item, list);
  return fmt::format("{}, each {}", list, item);
}

Json conform(const Json& json, const Shape& shape, const Rule& rule, const std::string& path) {
  if (json.is_null() && shape.nullable) return json;
  if (!shape.lengths.empty()) return conform_list(json, shape, rule, path);
  switch (shape.scalar) {
    case Scalar::boolean:
      if (!json.is_boolean()) refuse_value(json, shape, rule, path);
      break;
    case Scalar::integer:
    case Scalar::number:
      return conform_number(json, shape, rule, path);
    case Scalar::text:
      return conform_text(json, shape, rule, path);
    case Scalar::json:
      break;
  }
  return json;
}

std::string excerpt(const Json& json) {
  constexpr std::size_t longest = 60;
  std::string text = json.dump(-1, ' ', false, Json::error_handler_t::replace);
  if (text.size() <= longest) return text;
  std::size_t end = longest;
  while ((static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) --end;  // Inside a character.
  return text.substr(0, end) + "...";
}

Json as_json(const Value& value) {
  return std::visit(
      []<class T>(const T& held) -> Json {
        if constexpr (std::is_same_v<T, std::monostate>) {
          return nullptr;
        } else if constexpr (std::is_same_v<T, std::vector<Value>>) {
          Json list = Json::array();
          for (const Value& item : held) list.push_back(as_json(item));
          return list;
        } else {
          return held;
        }
      },
      value.held);
}

Value as_value(const Json& json) {
  if (json.is_boolean()) return {json.get<bool>()};
  if (json.is_number_integer()) return {json.get<std::int64_t>()};
  if (json.is_number()) return {json.get<double>()};
  if (json.is_string()) return {json.get<std::string>()};
  if (!json.is_array()) return {};
  std::vector<Value> items;
  for (const Json& item : json) items.push_back(as_value(item));
  return {std::move(items)};
}

}  // namespace evoterra::detail
