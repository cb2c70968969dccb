#include "evoterra/experiments/detail/case_selection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "evoterra/experiments/detail/axes.hpp"
#include "evoterra/experiments/detail/samples.hpp"
#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

std::set<std::size_t> places_of_value(const std::vector<std::string>& texts,
                                      const std::string& value) {
  std::set<std::size_t> places;
  const auto choose = [&](auto matches) {
    for (std::size_t i = 0; i < texts.size(); ++i) {
      if (matches(texts[i])) places.insert(i);
    }
  };
  choose([&](const std::string& own) { return own == value; });
  // The experiment file may have spelt 0.7 as 0.70, or 1 as 1.0.
  if (const auto number = number_in<double>(value); number && places.empty()) {
    choose([&](const std::string& own) { return number_in<double>(own) == number; });
  }
  return places;
}

}  // namespace

std::vector<std::string> comma_separated(const std::string& text) {
  std::vector<std::string> parts;
  for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
    end = text.find(',', start);
    parts.push_back(text.substr(start, end - start));
  }
  return parts;
}

std::vector<std::size_t> find_axes(const SweepPlan& plan, const std::vector<std::string>& words) {
  std::vector<std::size_t> axes;
  for (const std::string& word : words) {
    for (const std::string& name : comma_separated(word)) axes.push_back(find_axis(plan, name));
  }
  return axes;
}

std::set<std::size_t> cases_with(const Results& results, std::string_view option,
                                 const std::string& setting) {
  const std::size_t sign = setting.find('=');
  if (sign == std::string::npos) {
    throw InputError(fmt::format(R"({}: expected AXIS=VALUE, but found "{}")", option, setting));
  }
  const std::string name = setting.substr(0, sign), values = setting.substr(sign + 1);
  const std::size_t axis = find_axis(results.plan(), name);
  std::vector<std::string> texts(results.plan().case_count());
  for (std::size_t i = 0; i < texts.size(); ++i) texts[i] = results.case_row(i).values[axis].text;

  std::set<std::size_t> cases = places_of_value(texts, values);
  if (!cases.empty()) return cases;
  // The cases that a shard does not store have no text.
  const auto known = std::ranges::find_if_not(texts, [](const auto& text) { return text.empty(); });
  const std::string example = known == texts.end() ? "" : *known;
  for (const std::string& value : comma_separated(values)) {
    std::set<std::size_t> own = places_of_value(texts, value);
    if (own.empty()) {
      throw InputError(fmt::format(R"({}: no case has {}={}; give a value such as "{}")", option,
                                   name, value, example));
    }
    cases.merge(own);
  }
  return cases;
}

CaseSelection select_cases(const Results& results, const CaseChoice& choice) {
  const SweepPlan& plan = results.plan();
  std::map<std::size_t, std::set<std::size_t>> wanted;  // Of each axis, any value will do.
  for (const std::string& setting : choice.where) {
    std::set<std::size_t> cases = cases_with(results, "--where", setting);
    wanted[find_axis(plan, setting.substr(0, setting.find('=')))].merge(cases);
  }
  CaseSelection selection;
  for (const std::size_t axis : find_axes(plan, choice.pool)) {
    selection.pooled.merge(linked_axes(results, axis));
  }

  std::map<std::vector<std::string>, std::size_t> group_of;
  for (std::size_t number = 0; number < plan.case_count(); ++number) {
    const auto is_wanted = [&](const auto& of_axis) { return of_axis.second.contains(number); };
    if (!plan.stores_case(number) || !std::ranges::all_of(wanted, is_wanted)) continue;
    std::size_t group = selection.groups.size();
    if (!selection.pooled.empty()) {
      const CaseRow row = results.case_row(number);
      std::vector<std::string> kept;
      for (std::size_t axis = 0; axis < row.values.size(); ++axis) {
        if (!selection.pooled.contains(axis)) kept.push_back(row.values[axis].text);
      }
      group = group_of.emplace(std::move(kept), group).first->second;
    }
    if (group == selection.groups.size()) selection.groups.emplace_back();
    selection.groups[group].push_back(number);
  }
  if (selection.groups.empty() && !wanted.empty()) {
    throw InputError("--where: no case has all of these values");
  }
  return selection;
}

CaseSelection single_cases(std::span<const std::size_t> cases) {
  CaseSelection selection;
  for (const std::size_t number : cases) selection.groups.push_back({number});
  return selection;
}

}  // namespace evoterra::detail
