#include "storage/differences.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "evoterra/io/detail/json.hpp"

namespace evoterra::detail {
namespace {

constexpr std::string_view as_read_suffix = " as read";

/// From a dotted key to its value, as JSON.
using Leaves = std::map<std::string, std::string>;

void add_leaves(const Json& json, const std::string& key, Leaves& leaves) {
  if (!json.is_object()) {
    leaves[key] = json.dump();
    return;
  }
  for (const auto& member : json.items()) {
    add_leaves(member.value(), key.empty() ? member.key() : key + '.' + member.key(), leaves);
  }
}

Leaves leaves_of(const std::string& json) {
  Leaves leaves;
  add_leaves(Json::parse(json), "", leaves);
  return leaves;
}

std::set<std::string> keys_that_differ(const Leaves& a, const Leaves& b) {
  std::vector<std::pair<std::string, std::string>> unmatched;
  std::set_symmetric_difference(a.begin(), a.end(), b.begin(), b.end(),
                                std::back_inserter(unmatched));
  std::set<std::string> keys;
  for (const auto& leaf : unmatched) keys.insert(leaf.first);
  return keys;
}

std::string contrast(std::string_view key, const auto& there, const auto& here) {
  return fmt::format("{} is {} there and {} here", key, there, here);
}

/// "files" for "files[2]"; any other key as it is.
std::string list_of(const std::string& key) {
  return key.ends_with(']') ? key.substr(0, key.rfind('[')) : key;
}

/// The path under `key`, as JSON; empty if the case's settings have none, as for a plug-in.
std::string path_at(const Leaves& leaves, const std::string& key) {
  const auto leaf = leaves.find(list_of(key));
  if (leaf == leaves.end()) return "";
  if (leaf->first == key) return leaf->second;
  const auto list = Json::parse(leaf->second);
  const std::size_t index = std::stoul(key.substr(leaf->first.size() + 1));
  return list.is_array() && index < list.size() ? list[index].dump() : "";
}

std::vector<std::string> case_differences(const CaseRow& old, const CaseRow& next) {
  const Leaves there = leaves_of(old.settings);
  const Leaves here = leaves_of(next.settings);
  const auto shown = [](const Leaves& leaves, const std::string& key) -> std::string {
    constexpr std::size_t longest = 200;
    const auto leaf = leaves.find(key);
    if (leaf == leaves.end()) return "absent";
    return leaf->second.size() > longest ? "a long value" : leaf->second;
  };
  std::vector<std::string> differences;
  for (const auto& key : keys_that_differ(leaves_of(old.identity), leaves_of(next.identity))) {
    if (!there.contains(key) && !here.contains(key)) continue;
    differences.push_back(contrast(key, shown(there, key), shown(here, key)));
  }
  for (const auto& key : keys_that_differ(old.inputs, next.inputs)) {
    if (is_as_read_key(key)) continue;
    const std::string path = path_at(here.contains(list_of(key)) ? here : there, key);
    differences.push_back(fmt::format("the input file of {}{} has other contents", key,
                                      path.empty() ? "" : " (" + path + ")"));
  }
  return differences;
}

/// Of those that `of` stores.
std::vector<std::size_t> cases_absent(const SweepPlan& of, const SweepPlan& from) {
  if (of.case_ids == from.case_ids) return {};
  std::vector<std::uint64_t> present = from.case_ids;
  std::ranges::sort(present);
  std::vector<std::size_t> absent;
  for (std::size_t number = 0; number < of.case_count(); ++number) {
    if (!of.stores_case(number) || from.replaces(of.case_ids[number])) continue;
    if (!std::ranges::binary_search(present, of.case_ids[number])) absent.push_back(number);
  }
  return absent;
}

/// A case that is gone has most likely become the new case that is most like it.
std::string fate_of_case(const SweepDefinition& old, std::size_t number,
                         const SweepDefinition& next) {
  constexpr std::size_t max_candidates = 1000;
  constexpr std::size_t max_shown = 8;
  const CaseRow lost = old.case_row(number);
  std::vector<std::size_t> candidates = cases_absent(next.plan, old.plan);
  candidates.resize(std::min(candidates.size(), max_candidates));
  std::vector<std::string> fewest;
  for (const std::size_t candidate : candidates) {
    std::vector<std::string> differences = case_differences(lost, next.case_row(candidate));
    if (fewest.empty() || differences.size() < fewest.size()) fewest = std::move(differences);
  }
  if (fewest.empty()) {
    const std::string values = describe_case(old.plan, lost);
    return fmt::format("case {}{} is there and not here", number,
                       values.empty() ? "" : " (" + values + ")");
  }
  if (fewest.size() > max_shown) {
    fewest[max_shown - 1] = fmt::format("and {} more", fewest.size() - max_shown + 1);
    fewest.resize(max_shown);
  }
  return fmt::format("{}", fmt::join(fewest, "; "));
}

/// The id of a case that is replaced leads to one that extends it.
std::map<std::uint64_t, std::size_t> stored_cases_by_id(const SweepPlan& plan) {
  std::map<std::uint64_t, std::size_t> numbers;
  for (std::size_t i = 0; i < plan.case_count(); ++i) {
    if (plan.stores_case(i)) numbers[plan.case_ids[i]] = i;
  }
  for (const ExtendedCase& extended : plan.extended_cases) {
    if (numbers.contains(extended.to)) numbers.emplace(extended.from, numbers.at(extended.to));
  }
  return numbers;
}

/// An id covers a raster's own bytes, but not the files beside it.
std::string input_read_otherwise(const SweepDefinition& old, const SweepDefinition& next) {
  // Release 0.1.0 stored no hash of what was read, so another build's lack of one tells nothing.
  const bool same_build = old.plan.origin.build() == next.plan.origin.build();
  std::map<std::uint64_t, std::size_t> numbers;  // Filled when the first raster is met.
  for (std::size_t number = 0; number < old.plan.case_count(); ++number) {
    if (!old.plan.stores_case(number)) continue;
    CaseRow before = old.case_row(number);
    for (const auto& [key, hash] : Leaves(before.inputs)) {
      // The keys of rasters. Other cases need not be read.
      if (!key.ends_with(".path") && !key.ends_with(".reference")) continue;
      if (numbers.empty()) numbers = stored_cases_by_id(next.plan);
      const auto found = numbers.find(old.plan.case_ids[number]);
      if (found == numbers.end()) continue;
      CaseRow now = next.case_row(found->second);
      const std::string& there = before.inputs[as_read_key(key)];
      const std::string& here = now.inputs[as_read_key(key)];
      if (there == here || (!same_build && (there.empty() || here.empty()))) continue;
      return fmt::format("a file that describes the input file of {} ({}) has other contents", key,
                         path_at(leaves_of(now.settings), key));
    }
  }
  return "";
}

}  // namespace

std::string as_read_key(const std::string& key) { return key + std::string(as_read_suffix); }

bool is_as_read_key(const std::string& key) { return key.ends_with(as_read_suffix); }

std::string why_not_contained(const SweepDefinition& old, const SweepDefinition& next) {
  const SweepPlan& there = old.plan;
  const SweepPlan& here = next.plan;
  if (there.seed != here.seed) return contrast("seed", there.seed, here.seed);
  if (const auto lost = cases_absent(there, here); !lost.empty()) {
    return fate_of_case(old, lost.front(), next);
  }
  if (there.repeats > here.repeats) return contrast("repeats", there.repeats, here.repeats);
  if (there.record.every != here.record.every) {
    return contrast("record.every", there.record.every, here.record.every);
  }
  if (there.record.population != here.record.population) {
    return contrast("record.population", there.record.population, here.record.population);
  }
  if (there.record.evaluations != here.record.evaluations) {
    return contrast("record.evaluations", there.record.evaluations, here.record.evaluations);
  }
  return input_read_otherwise(old, next);
}

void add_builds(Origin& origin, const Origin& other) {
  std::set<std::string> builds{other.build()};
  std::istringstream lines(origin.other_builds + other.other_builds);
  for (std::string line; std::getline(lines, line);) builds.insert(line);
  builds.erase(origin.build());
  origin.other_builds.clear();
  for (const std::string& build : builds) origin.other_builds += build + '\n';
}

}  // namespace evoterra::detail
