#include "command/answer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <numeric>
#include <optional>

#include "evoterra/fitness/detail/unused_key.hpp"
#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::fitness {
namespace {

using Answer = nlohmann::ordered_json;

constexpr double no_number = std::numeric_limits<double>::quiet_NaN();
constexpr int deepest_answer = 1000;  // The JSON library copies by recursion.

/// Takes what languages print for a number, even where JSON does not: NaN, -Infinity, inf, .5.
std::optional<double> bare_number(std::string_view word) {
  double number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (word.empty() || end != word.data() + word.size()) return {};
  if (error == std::errc()) return number;
  const bool tiny = word.find("e-") != word.npos || word.find("E-") != word.npos;
  return tiny ? 0 : no_number;
}

/// `line` with null in place of every number that is not finite. Throws if it is too deep.
std::string with_nulls(std::string_view line) {
  std::string json;
  for (int depth = 0; !line.empty();) {
    std::size_t end = std::max<std::size_t>(line.find_first_of("\"{}[],: \t"), 1);
    if (line.front() == '"') {
      for (end = 1; end < line.size() && line[end] != '"';) end += line[end] == '\\' ? 2 : 1;
      ++end;
    }
    const std::string_view token = line.substr(0, end);
    if (token == "]" || token == "}") --depth;
    if ((token == "[" || token == "{") && ++depth > deepest_answer) {
      throw InputError(fmt::format("it is nested more than {} deep", deepest_answer));
    }
    json += std::isfinite(bare_number(token).value_or(0)) ? token : "null";
    line.remove_prefix(token.size());
  }
  return json;
}

double answered_number(const Answer& value, const std::string& key) {
  if (value.is_null()) return no_number;
  if (!value.is_number()) throw InputError(fmt::format("\"{}\" must hold numbers", key));
  return value.get<double>();
}

std::vector<double> answered_list(const Answer& list, const std::string& key) {
  if (!list.is_array()) throw InputError(fmt::format("\"{}\" must be a list of numbers", key));
  std::vector<double> numbers;
  for (const Answer& item : list) numbers.push_back(answered_number(item, key));
  return numbers;
}

std::vector<double> answered_constraints(const Answer& value, const std::string& key) {
  const Answer list = value.is_array() ? value : Answer::array({value});
  if (std::ranges::any_of(list, [](const Answer& item) { return item.is_boolean(); })) {
    throw InputError(
        fmt::format("\"{}\" must hold numbers, not true or false; {}", key,
                    key == "constraints" ? "0 or less is satisfied" : "0 is satisfied"));
  }
  return answered_list(list, key);
}

void add_metric(Score& score, const std::string& name, const Answer& value,
                std::vector<std::string>* unused_keys) {
  if (value.is_boolean()) {
    score.metrics.push_back({name, value.get<bool>() ? 1.0 : 0.0});
  } else if (value.is_number() || value.is_null()) {
    score.metrics.push_back({name, answered_number(value, name)});
  } else if (unused_keys != nullptr) {
    unused_keys->push_back(name);
  }
}

Score answered_object(const Answer& object, std::vector<std::string>* unused_keys,
                      bool obeys_constraints) {
  const bool lacks_fitness = object.contains("fitness") && object.at("fitness").is_null();
  Score score;
  for (const auto& entry : object.items()) {
    const std::string& key = entry.key();
    if (key == "fitness") {
      score.fitness = answered_number(entry.value(), key);
    } else if (key == "objectives") {
      score.objectives = answered_list(entry.value(), key);
    } else if (key == "errors" && entry.value().is_array()) {
      score.errors = answered_list(entry.value(), key);
    } else if (key == "descriptors") {
      score.descriptors = answered_list(entry.value(), key);
    } else if (key == "constraints" || key == "equalities") {
      if (!obeys_constraints) {  // A single number is a metric, and gets the warning too.
        add_metric(score, key, entry.value(), nullptr);
        if (unused_keys != nullptr) unused_keys->push_back(key);
        continue;
      }
      // For a genome that could not be evaluated, null stands for a list of any length.
      if (entry.value().is_null() && lacks_fitness) continue;
      (key == "constraints" ? score.constraints : score.equalities) =
          answered_constraints(entry.value(), key);
    } else if (key == "metrics" && entry.value().is_object()) {
      for (const auto& inner : entry.value().items()) {
        add_metric(score, inner.key(), inner.value(), unused_keys);
      }
    } else {
      add_metric(score, key, entry.value(), unused_keys);
    }
  }
  if (object.contains("fitness")) return score;
  if (score.objectives.empty()) throw InputError("the object has no \"fitness\"");
  score.fitness = std::accumulate(score.objectives.begin(), score.objectives.end(), 0.0);
  return score;
}

}  // namespace

Score parse_answer(std::string_view line, std::vector<std::string>* unused_keys,
                   bool obeys_constraints) {
  if (line == "null") return {};
  if (const std::optional<double> number = bare_number(line)) return {.fitness = *number};
  const Answer object = Answer::parse(with_nulls(line), nullptr, false);
  if (!object.is_object()) {
    throw InputError(
        "expected a number, or a JSON object with \"fitness\"; print anything else to "
        "standard error");
  }
  return answered_object(object, unused_keys, obeys_constraints);
}

std::string printable(std::string_view text, std::size_t longest) {
  std::string start(text.substr(0, longest));
  const auto is_control = [](unsigned char byte) {
    return (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7f;
  };
  std::ranges::replace_if(start, is_control, ' ');
  const std::string quoted = Answer(start).dump(-1, ' ', false, Answer::error_handler_t::replace);
  return Answer::parse(quoted).get<std::string>() + (text.size() > longest ? "..." : "");
}

}  // namespace evoterra::fitness

std::string evoterra::detail::unused_key_warning(std::string_view key) {
  if (key == "constraints" || key == "equalities") {
    return fmt::format(
        R"(the answer's key "{}" is left out; set problem.constraints to true to have it obeyed)",
        key);
  }
  const std::vector<std::string> known{"objectives", "errors",      "descriptors", "metrics",
                                       "fitness",    "constraints", "equalities"};
  const std::string_view meant = nearest(key, known);
  const std::string guess =
      meant.empty() || meant == key ? "a metric" : fmt::format("\"{}\"", meant);
  return fmt::format(
      R"(the answer's key "{}" is left out (did you mean {}?). A metric is one number or boolean; )"
      R"(only "objectives", "errors", "descriptors", "constraints" and "equalities" hold lists of numbers)",
      fitness::printable(key, 100), guess);
}
