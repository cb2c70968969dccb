#include "running/larger_stop.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "evoterra/io/detail/json.hpp"
#include "storage/differences.hpp"

namespace evoterra::detail {
namespace {

using IdPairs = std::set<std::pair<std::uint64_t, std::uint64_t>>;

struct Budget {
  std::uint64_t case_id;
  Json stop;
};

/// All that the case's id is made from but its stop, and that stop.
std::pair<std::string, Json> split_at_stop(CaseRow row) {
  Json identity = Json::parse(row.identity);
  Json stop = identity.value("stop", Json::object());
  identity.erase("stop");
  std::erase_if(row.inputs, [](const auto& input) { return is_as_read_key(input.first); });
  return {identity.dump() + Json(row.inputs).dump(), std::move(stop)};
}

/// Whether `next` ends no run before `old` does.
bool is_no_smaller(const Json& next, const Json& old, bool maximize) {
  for (const auto& rule : next.items()) {
    const auto before = old.find(rule.key());
    if (before == old.end()) return false;
    const bool lower_is_later = rule.key() == "fitness" && !maximize;
    if (lower_is_later ? rule.value() > *before : rule.value() < *before) return false;
  }
  return true;
}

IdPairs with_larger_stop(const OutputContents& contents, const SweepDefinition& next) {
  std::map<std::string, std::vector<Budget>> budgets;
  for (const SweepDefinition* old : contents.definitions()) {
    for (std::size_t number = 0; number < old->plan.case_count(); ++number) {
      if (!old->plan.stores_case(number)) continue;
      auto [rest, stop] = split_at_stop(old->case_row(number));
      budgets[rest].push_back({old->plan.case_ids[number], std::move(stop)});
    }
  }
  IdPairs pairs;
  for (std::size_t number = 0; !budgets.empty() && number < next.plan.case_count(); ++number) {
    const CaseRow row = next.case_row(number);
    const auto [rest, stop] = split_at_stop(row);
    const std::uint64_t id = next.plan.case_ids[number];
    for (const Budget& old : budgets[rest]) {
      if (old.case_id == id || !is_no_smaller(stop, old.stop, row.maximize)) continue;
      pairs.emplace(old.case_id, id);
    }
  }
  return pairs;
}

}  // namespace

std::vector<ExtendedCase> extended_cases(const OutputContents& contents,
                                         const SweepDefinition& next, bool extend) {
  const IdPairs direct = extend ? with_larger_stop(contents, next) : IdPairs{};
  IdPairs pairs = direct;
  if (contents.plan) {
    for (const ExtendedCase& planned : contents.plan->plan.extended_cases) {
      pairs.emplace(planned.from, planned.to);
      for (auto on = direct.lower_bound({planned.to, 0});
           on != direct.end() && on->first == planned.to; ++on) {
        pairs.emplace(planned.from, on->second);
      }
    }
  }
  if (pairs.empty()) return {};

  const std::set<std::uint64_t> ids(next.plan.case_ids.begin(), next.plan.case_ids.end());
  std::vector<ExtendedCase> cases;
  for (const auto& [from, to] : pairs) {
    if (ids.contains(to)) cases.push_back({from, to, !ids.contains(from)});
  }
  return cases;
}

}  // namespace evoterra::detail
