#include "evoterra/ga/mixed.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"
#include "spaces/variables.hpp"

namespace evoterra::ga {
namespace {

std::size_t position_of(const std::vector<Variable>& variables, std::string_view name) {
  const auto found = std::ranges::find(variables, name, &Variable::name);
  if (found != variables.end()) return found - variables.begin();
  std::vector<std::string> names;
  names.reserve(variables.size());
  for (const Variable& variable : variables) names.push_back(variable.name);
  throw InputError(fmt::format("there is no variable {} ({})", shortened(Json(name)),
                               evoterra::detail::advice(name, names)));
}

[[noreturn]] void refuse_value(const Variable& variable, const std::string& found) {
  constexpr std::size_t most_shown = 20;
  const GeneRange& range = variable.range;
  std::string expected = variable.choices.empty() ? fmt::format("a {}number from {} to {}",
                                                                range.is_discrete() ? "whole " : "",
                                                                range.lowest, range.highest)
                                                  : "one of the choices ";
  for (std::size_t i = 0; i < std::min(variable.choices.size(), most_shown); ++i) {
    expected += (i == 0 ? "" : ", ") + variable.choices[i].json;
  }
  if (variable.choices.size() > most_shown) expected += ", ...";
  throw InputError(fmt::format("variable {}: expected {}, but found {}",
                               shortened(Json(variable.name)), expected, found));
}

double gene_of(const Variable& variable, const Json& value) {
  const std::vector<Choice>& choices = variable.choices;
  if (choices.empty() && value.is_number() && variable.range.holds(value.get<double>())) {
    return value.get<double>();
  }
  auto choice = std::ranges::find(choices, value.dump(), &Choice::json);
  if (choice == choices.end()) {
    // 1.0 is the choice 1, and the keys of an object may be in any order.
    choice = std::ranges::find_if(choices, [unordered = nlohmann::json(value)](const Choice& one) {
      return nlohmann::json::parse(one.json) == unordered;
    });
  }
  if (choice == choices.end()) refuse_value(variable, shortened(value));
  return static_cast<double>(choice - choices.begin());
}

}  // namespace

double MixedVector::number(std::string_view name) const {
  const std::size_t i = position_of(*variables, name);
  const std::vector<Choice>& choices = (*variables)[i].choices;
  if (choices.empty()) return (*this)[i];
  const Choice& choice = choices.at(static_cast<std::size_t>((*this)[i]));
  if (!std::isnan(choice.number)) return choice.number;
  throw InputError(fmt::format("the variable \"{}\" is {}, and no number", name, choice.json));
}

std::int64_t MixedVector::integer(std::string_view name) const {
  const double value = number(name);
  if (value == std::floor(value) && std::abs(value) < 0x1p63) {
    return static_cast<std::int64_t>(value);
  }
  throw InputError(fmt::format("the variable \"{}\" is {}, and no whole number", name, value));
}

const std::string& MixedVector::text(std::string_view name) const {
  const std::size_t i = position_of(*variables, name);
  const std::vector<Choice>& choices = (*variables)[i].choices;
  if (!choices.empty()) return choices.at(static_cast<std::size_t>((*this)[i])).text;
  throw InputError(fmt::format("the variable \"{}\" is no choice, and has no text", name));
}

MixedSpace::MixedSpace(std::string_view json)
    : variables_(std::make_shared<const std::vector<Variable>>(
          read_variables(evoterra::detail::parse_json(json)))) {
  length = variables_->size();
}

MixedVector MixedSpace::lowest() const {
  MixedVector genome{std::vector<double>(length), variables_};
  for (std::size_t i = 0; i < length; ++i) genome[i] = gene(i).lowest;
  return genome;
}

std::string MixedSpace::text(const MixedVector& genome) const {
  std::string line = "{";
  for (std::size_t i = 0; i < length; ++i) {
    const Variable& variable = variables()[i];
    line += (i == 0 ? "" : ",") + evoterra::detail::json_string(variable.name) + ':';
    if (!variable.choices.empty()) {
      line += variable.choices.at(static_cast<std::size_t>(genome[i])).json;
    } else if (variable.range.is_discrete()) {
      line += std::to_string(static_cast<std::int64_t>(genome[i]));
    } else {
      // A worker must not take a real number for a whole one.
      const std::string number = fmt::format("{}", genome[i]);
      line += number.find_first_of(".e") == std::string::npos ? number + ".0" : number;
    }
  }
  return line + '}';
}

MixedVector MixedSpace::parse(std::string_view text) const {
  const Json object = evoterra::detail::parse_json(text);
  MixedVector genome = lowest();
  if (!object.is_object()) {
    throw InputError(fmt::format("expected an object such as {}, but found {}", this->text(genome),
                                 shortened(object)));
  }
  for (const auto& [key, value] : object.items()) {
    const std::size_t i = position_of(variables(), key);
    genome[i] = gene_of(variables()[i], value);
  }
  for (const Variable& variable : variables()) {
    if (object.size() < length && !object.contains(variable.name)) refuse_value(variable, "none");
  }
  return genome;
}

void MixedSpace::check(const MixedVector& genome) const {
  if (genome.size() != length) {
    throw InputError(fmt::format("expected {} variables, but found {}", length, genome.size()));
  }
  for (std::size_t i = 0; i < length; ++i) {
    if (gene(i).holds(genome[i])) continue;
    const Variable& variable = variables()[i];
    refuse_value(variable,
                 fmt::format("{}{}", variable.choices.empty() ? "" : "the position ", genome[i]));
  }
}

}  // namespace evoterra::ga
