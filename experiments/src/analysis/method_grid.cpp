#include "analysis/method_grid.hpp"

#include <algorithm>
#include <map>

#include "evoterra/experiments/detail/axes.hpp"
#include "evoterra/experiments/detail/tables.hpp"
#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

bool is_under(std::string_view key, std::string_view root) {
  return key.substr(0, key.find('.')) == root;
}

std::set<std::size_t> varying_axes(const Results& results, const CaseSelection& selection) {
  std::set<std::size_t> axes;
  if (selection.groups.empty()) return axes;
  const CaseRow first = results.case_row(selection.groups.front().front());
  for (const CaseGroup& group : selection.groups) {
    const CaseRow row = results.case_row(group.front());
    for (std::size_t k = 0; k < row.values.size(); ++k) {
      if (row.values[k].text != first.values[k].text && !selection.pooled.contains(k)) {
        axes.insert(k);
      }
    }
  }
  return axes;
}

/// A label stands for the keys that it sets, unless the user names one of them. Returns whether
/// it stands for a key of the problem.
bool resolve_label(const Results& results, const AxisRoles& roles, std::set<std::size_t>& axes) {
  const std::vector<SweptKey>& keys = results.plan().swept_keys;
  const auto label =
      static_cast<std::size_t>(std::ranges::find(keys, "label", &SweptKey::key) - keys.begin());
  if (!axes.contains(label)) return false;
  std::set<std::size_t> set_keys = linked_axes(results, label);
  std::erase_if(set_keys, [&](std::size_t k) { return k == label || !axes.contains(k); });
  const auto is_named = [&](std::size_t k) {
    return roles.within == k || std::ranges::count(roles.across, k) > 0;
  };
  if (std::ranges::any_of(set_keys, is_named)) {
    axes.erase(label);
    return false;
  }
  for (const std::size_t k : set_keys) axes.erase(k);
  return std::ranges::any_of(set_keys,
                             [&](std::size_t k) { return is_under(keys[k].key, "problem"); });
}

/// A label speaks for itself; a number needs the end of its key.
std::string setting_name(const SweepPlan& plan, std::size_t axis, const SweptValue& value) {
  const std::string& text = value.text;
  const std::optional<double> number = number_in<double>(text);
  if (!number && text != "true" && text != "false" && text != "null") return swept_cell(value);
  const std::string& key = plan.swept_keys[axis].key;
  const std::string ending = key.substr(key.rfind('.') + 1);
  const auto ends_alike = [&](const SweptKey& other) { return other.key.ends_with('.' + ending); };
  const bool is_ambiguous = std::ranges::count_if(plan.swept_keys, ends_alike) > 1;
  return (is_ambiguous ? key : ending) + ' ' +
         (number && text.size() > 8 ? rounded(*number, 4) : text);
}

}  // namespace

AxisValues axis_values(const Results& results, const CaseSelection& selection,
                       std::vector<std::size_t> axes) {
  AxisValues values{std::move(axes)};
  std::map<std::vector<std::string>, std::size_t> place_of;
  for (const CaseGroup& group : selection.groups) {
    const CaseRow row = results.case_row(group.front());
    std::vector<std::string> texts;
    std::string name;
    for (const std::size_t axis : values.axes) {
      texts.push_back(row.values[axis].text);
      name += (name.empty() ? "" : ", ") + setting_name(results.plan(), axis, row.values[axis]);
    }
    const auto [found, is_new] = place_of.emplace(std::move(texts), values.names.size());
    if (is_new) values.names.push_back(name);
    values.of_group.push_back(found->second);
  }
  return values;
}

MethodGrid method_grid(const Results& results, const CaseSelection& selection,
                       const AxisRoles& roles) {
  const auto is_across = [&](std::size_t k) { return std::ranges::count(roles.across, k) > 0; };
  if (roles.within && is_across(*roles.within)) {
    throw InputError("--across and --within name the same axis");
  }
  std::set<std::size_t> axes = varying_axes(results, selection);
  const bool label_is_problem = resolve_label(results, roles, axes);
  const auto is_of_methods = [&](std::size_t k) {
    if (roles.within) return k == *roles.within;
    const std::string& key = results.plan().swept_keys[k].key;
    if (is_across(k) || is_under(key, "problem") || is_under(key, "stop")) return false;
    return key != "label" || !label_is_problem;
  };
  const bool takes_all =
      roles.needs_methods && !roles.within && std::ranges::none_of(axes, is_of_methods);
  std::vector<std::size_t> problems, methods;
  for (const std::size_t k : axes) {
    ((takes_all ? !is_across(k) : is_of_methods(k)) ? methods : problems).push_back(k);
  }
  return {axis_values(results, selection, problems), axis_values(results, selection, methods)};
}

std::string axis_list(const SweepPlan& plan, const std::vector<std::size_t>& axes) {
  std::string text;
  for (const std::size_t axis : axes) {
    if (!text.empty()) text += axis == axes.back() ? " and " : ", ";
    text += plan.swept_keys[axis].key;
  }
  return text;
}

}  // namespace evoterra::detail
