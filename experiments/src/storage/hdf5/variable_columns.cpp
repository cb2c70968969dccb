#include "storage/hdf5/variable_columns.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "evoterra/io/detail/json.hpp"

namespace evoterra::detail {
namespace {

const std::string variable_prefix = "genome.";

/// The narrowest that holds the value. The types go from narrow to wide.
hdf5::Type type_of_choice(const Json& value) {
  constexpr double largest_whole = 0x1p53;
  if (value.is_boolean()) return hdf5::Type::integer;
  if (!value.is_number()) return hdf5::Type::text;
  const bool whole = value.is_number_integer() && std::abs(value.get<double>()) < largest_whole;
  return whole ? hdf5::Type::integer : hdf5::Type::number;
}

hdf5::Type type_of_variable(const Json& about) {
  if (about.contains("integer")) return hdf5::Type::integer;
  if (!about.contains("choice")) return hdf5::Type::number;
  hdf5::Type type = hdf5::Type::integer;
  for (const Json& value : about.at("choice")) type = std::max(type, type_of_choice(value));
  return type;
}

/// An empty object for the text of any other genome.
Json values_by_name(const std::string& genome) {
  Json values = genome.starts_with('{') ? Json::parse(genome, nullptr, false) : Json();
  return values.is_object() ? values : Json::object();
}

double number_of_variable(const Json& values, const std::string& name) {
  const auto found = values.find(name);
  if (found == values.end()) return no_value;
  if (found->is_boolean()) return found->get<bool>() ? 1 : 0;
  return found->is_number() ? found->get<double>() : no_value;
}

std::string text_of_variable(const Json& values, const std::string& name) {
  const auto found = values.find(name);
  if (found == values.end()) return "";
  return found->is_string() ? found->get<std::string>() : found->dump();
}

}  // namespace

VariableColumns::VariableColumns(const Results& results) {
  const SweepPlan& plan = results.plan();
  if (plan.experiment.find("variables") == std::string::npos) return;
  const Json::json_pointer type("/problem/genome/type"), variables("/problem/genome/variables");
  std::map<std::string, std::size_t> places;
  std::map<std::string, std::size_t> runs_with;
  for (std::size_t number = 0; number < plan.case_count(); ++number) {
    const Json settings = Json::parse(results.case_row(number).settings, nullptr, false);
    if (!settings.contains(type) || settings[type] != "mixed" || !settings.contains(variables)) {
      continue;
    }
    const Tally runs = results.tally(number * plan.repeats, (number + 1) * plan.repeats);
    for (const auto& [name, about] : settings[variables].items()) {
      const auto [place, is_new] = places.emplace(name, variables_.size());
      if (is_new) variables_.push_back({name, hdf5::Type::integer, true});
      hdf5::Type& widest = variables_[place->second].type;
      widest = std::max(widest, type_of_variable(about));
      runs_with[name] += runs.done;
    }
  }
  const Tally all = results.tally();
  for (hdf5::Column& variable : variables_) {
    if (runs_with[variable.name] == all.done + all.failed) continue;
    variable.type = std::max(variable.type, hdf5::Type::number);
  }
}

std::vector<hdf5::Column> VariableColumns::after(std::vector<hdf5::Column> columns) const {
  std::set<std::string> taken;
  for (const hdf5::Column& column : columns) taken.insert(column.name);
  for (hdf5::Column column : variables_) {
    while (!taken.insert(column.name).second) column.name.insert(0, variable_prefix);
    columns.push_back(std::move(column));
  }
  return columns;
}

void VariableColumns::write(hdf5::TableWriter& table, const std::string& genome) const {
  if (variables_.empty()) return;
  const Json values = values_by_name(genome);
  for (const hdf5::Column& variable : variables_) {
    const double number = number_of_variable(values, variable.name);
    if (variable.type == hdf5::Type::text) {
      table.text(text_of_variable(values, variable.name));
    } else if (variable.type == hdf5::Type::number) {
      table.number(number);
    } else {
      table.integer(std::abs(number) < 0x1p63 ? static_cast<std::int64_t>(number) : 0);
    }
  }
}

std::vector<std::string> VariableColumns::cells(
    const std::string& genome, const std::function<std::string(double)>& figure) const {
  if (variables_.empty()) return {};
  const Json values = values_by_name(genome);
  std::vector<std::string> cells;
  for (const hdf5::Column& variable : variables_) {
    const double number = number_of_variable(values, variable.name);
    if (variable.type == hdf5::Type::text) {
      cells.push_back(text_of_variable(values, variable.name));
    } else if (variable.type == hdf5::Type::integer && std::abs(number) < 0x1p63) {
      cells.push_back(std::to_string(static_cast<std::int64_t>(number)));
    } else {
      cells.push_back(figure(number));
    }
  }
  return cells;
}

std::vector<std::string> VariableColumns::numeric_names() const {
  std::vector<std::string> names;
  for (const hdf5::Column& variable : variables_) {
    if (variable.type == hdf5::Type::text) continue;
    names.insert(names.end(), {variable.name, variable_prefix + variable.name});
  }
  return names;
}

std::vector<Metric> numeric_variables(const std::string& genome) {
  const Json values = values_by_name(genome);
  std::vector<Metric> numbers;
  for (const auto& item : values.items()) {
    const double number = number_of_variable(values, item.key());
    numbers.insert(numbers.end(), {{item.key(), number}, {variable_prefix + item.key(), number}});
  }
  return numbers;
}

}  // namespace evoterra::detail
