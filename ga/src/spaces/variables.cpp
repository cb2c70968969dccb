#include "spaces/variables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::ga {
namespace {

constexpr std::size_t most_variables = 1000;
constexpr std::size_t longest_name = 200;
constexpr std::size_t most_choices = 10'000;

void require(bool condition, std::string_view expected, const Json& found) {
  if (condition) return;
  throw InputError(fmt::format("expected {}, but found {}", expected, shortened(found)));
}

GeneRange range_of(GeneRange::Kind kind, const Json& pair) {
  require(pair.is_array() && pair.size() == 2 && pair[0].is_number() && pair[1].is_number(),
          "the lowest and the highest value, as in [1, 8]", pair);
  const GeneRange range{kind, pair[0].get<double>(), pair[1].get<double>()};
  require(range.lowest <= range.highest, "the lowest value first", pair);
  require(std::isfinite(range.highest - range.lowest), "a range narrow enough to compute with",
          pair);
  require(kind != GeneRange::Kind::logarithmic || range.lowest > 0, "numbers above 0", pair);
  const GeneRange whole{kind, -GeneRange::largest_whole, GeneRange::largest_whole};
  require(!range.is_discrete() || (whole.holds(range.lowest) && whole.holds(range.highest)),
          "whole numbers from -1e15 to 1e15", pair);
  return range;
}

Choice choice_of(const Json& value) {
  Choice choice{value.dump(), value.is_string() ? value.get<std::string>() : value.dump(),
                std::numeric_limits<double>::quiet_NaN()};
  if (value.is_number()) choice.number = value.get<double>();
  if (value.is_boolean()) choice.number = value.get<bool>() ? 1 : 0;
  return choice;
}

Variable variable_of_choices(const std::string& name, const Json& list) {
  require(list.is_array() && !list.empty() && list.size() <= most_choices,
          fmt::format(R"(a list of 1 to {} choices, as in ["a", "b"])", most_choices), list);
  Variable variable{name, {GeneRange::Kind::choice, 0, static_cast<double>(list.size() - 1)}};
  std::set<nlohmann::json> seen;
  for (const Json& value : list) {
    if (!seen.emplace(value).second) {
      throw InputError(fmt::format("the choice {} is listed twice", shortened(value)));
    }
    variable.choices.push_back(choice_of(value));
  }
  const bool in_order =
      std::is_sorted(list.begin(), list.end()) || std::is_sorted(list.rbegin(), list.rend());
  if (in_order && std::all_of(list.begin(), list.end(), std::mem_fn(&Json::is_number))) {
    variable.range.kind = GeneRange::Kind::whole;
  }
  return variable;
}

Variable variable_of(const std::string& name, const Json& about) {
  // In the order of GeneRange::Kind.
  static const std::vector<std::string> kinds{"uniform", "log_uniform", "integer", "choice"};
  if (name.empty() || name.size() > longest_name || name.find('\0') != std::string::npos) {
    throw InputError(fmt::format("expected a name of 1 to {} bytes, none of them 0", longest_name));
  }
  require(about.is_object() && about.size() == 1,
          "an object with one of the keys " + evoterra::detail::quoted_list(kinds), about);
  const std::string& key = about.begin().key();
  const auto found = std::ranges::find(kinds, key);
  if (found == kinds.end()) {
    throw InputError(fmt::format("unknown kind {} ({})", shortened(Json(key)),
                                 evoterra::detail::advice(key, kinds)));
  }
  const auto kind = static_cast<GeneRange::Kind>(found - kinds.begin());
  if (kind == GeneRange::Kind::choice) return variable_of_choices(name, about.front());
  return {name, range_of(kind, about.front())};
}

}  // namespace

std::vector<Variable> read_variables(const Json& object) {
  require(object.is_object() && !object.empty() && object.size() <= most_variables,
          fmt::format(R"(an object with 1 to {} variables, as in {{"x": {{"uniform": [0, 1]}}}})",
                      most_variables),
          object);
  std::vector<Variable> variables;
  for (const auto& [name, about] : object.items()) {
    try {
      variables.push_back(variable_of(name, about));
    } catch (const InputError& error) {
      throw InputError(fmt::format("variable {}: {}", shortened(Json(name)), error.what()));
    }
  }
  return variables;
}

std::string shortened(const Json& value) {
  constexpr std::size_t longest = 60;
  const std::string text = value.dump(-1, ' ', false, Json::error_handler_t::replace);
  return text.size() <= longest ? text : text.substr(0, longest) + "...";
}

}  // namespace evoterra::ga
