#include "storage/joined_cases.hpp"

#include <algorithm>
#include <map>
#include <memory>

#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/detail/number_text.hpp"
#include "storage/frames.hpp"

namespace evoterra::detail {
namespace {

struct CaseStore {
  std::function<CaseRow(std::size_t)> case_row;
  std::vector<SweptKey> keys;
};

struct StoredCase {
  std::shared_ptr<const CaseStore> store;
  std::size_t number = 0;
};

std::string setting_as_text(const CaseRow& row, std::string key) {
  std::ranges::replace(key, '.', '/');
  const Json value = Json::parse(row.settings).flatten().value('/' + key, Json(""));
  return value.is_string() ? value.get<std::string>() : value.dump();
}

/// A sweep that has grown may have other keys than the one that stored the case.
CaseRow under_keys(const StoredCase& stored, const std::vector<SweptKey>& keys) {
  CaseRow row = stored.store->case_row(stored.number);
  const std::vector<SweptKey>& own = stored.store->keys;
  std::vector<SweptValue> values;
  for (const SweptKey& key : keys) {
    const auto same = std::ranges::find(own, key.key, &SweptKey::key);
    const std::string text =
        same != own.end() ? row.values.at(same - own.begin()).text : setting_as_text(row, key.key);
    values.push_back({text, key.numeric ? number_in<double>(text).value_or(no_value) : 0});
  }
  row.values = std::move(values);
  return row;
}

}  // namespace

SweepDefinition with_cases_of(const SweepDefinition& whole,
                              const std::vector<const SweepDefinition*>& others) {
  if (whole.plan.absent_cases.empty()) return whole;
  std::vector<StoredCase> cases(whole.plan.case_count());
  std::map<std::uint64_t, StoredCase> of_smaller_sweeps;
  const auto take_from = [&](const SweepDefinition& other) {
    const SweepPlan& plan = other.plan;
    const auto store = std::make_shared<CaseStore>(CaseStore{other.case_row, plan.swept_keys});
    const bool is_same = plan.case_ids == whole.plan.case_ids &&
                         bytes_of(plan.swept_keys) == bytes_of(whole.plan.swept_keys);
    for (std::size_t number = 0; number < plan.case_count(); ++number) {
      if (!plan.stores_case(number)) continue;
      StoredCase& found = is_same ? cases[number] : of_smaller_sweeps[plan.case_ids[number]];
      if (!found.store) found = {store, number};
    }
  };
  take_from(whole);
  for (const SweepDefinition* other : others) take_from(*other);

  SweepPlan plan = whole.plan;
  for (std::size_t number = 0; number < cases.size(); ++number) {
    if (!cases[number].store) cases[number] = of_smaller_sweeps[plan.case_ids[number]];
    plan.absent_cases[number] = !cases[number].store;
  }
  const auto all = std::make_shared<const std::vector<StoredCase>>(std::move(cases));
  return {std::move(plan), [all, keys = whole.plan.swept_keys](std::size_t number) {
            return under_keys(all->at(number), keys);
          }};
}

}  // namespace evoterra::detail
