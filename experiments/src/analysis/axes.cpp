#include "evoterra/experiments/detail/axes.hpp"

#include <algorithm>
#include <map>
#include <string>

namespace evoterra::detail {
namespace {

/// The labels of a sweep's `cases`, if it has any, and the swept keys that they set.
struct CaseLabels {
  std::size_t axis = 0;
  std::vector<bool> sets;                                 ///< For each swept key.
  std::map<std::string, std::vector<SweptValue>> values;  ///< Of the first case with each label.

  explicit CaseLabels(const Results& results) {
    const std::vector<SweptKey>& keys = results.plan().swept_keys;
    while (axis < keys.size() && keys[axis].key != "label") ++axis;
    sets.assign(keys.size(), axis < keys.size());
    for (std::size_t i = 0; axis < keys.size() && i < results.plan().case_count(); ++i) {
      if (!results.plan().stores_case(i)) continue;
      const std::vector<SweptValue> own = results.case_row(i).values;
      const auto& first = values.emplace(own[axis].text, own).first->second;
      for (std::size_t k = 0; k < keys.size(); ++k) {
        if (own[k].text != first[k].text) sets[k] = false;
      }
    }
  }
};

}  // namespace

std::vector<std::size_t> other_axes(const Results& results, std::size_t axis) {
  const CaseLabels labels(results);
  std::vector<std::size_t> others;
  for (std::size_t k = 0; k < labels.sets.size(); ++k) {
    const bool follows =
        (axis == labels.axis && labels.sets[k]) || (k == labels.axis && labels.sets[axis]);
    if (k != axis && !follows) others.push_back(k);
  }
  return others;
}

std::set<std::size_t> linked_axes(const Results& results, std::size_t axis) {
  std::set<std::size_t> linked;
  for (std::size_t k = 0; k < results.plan().swept_keys.size(); ++k) linked.insert(k);
  for (const std::size_t k : other_axes(results, axis)) linked.erase(k);
  return linked;
}

std::vector<std::size_t> shown_axes(const Results& results, bool for_programs) {
  constexpr std::size_t longest_for_readers = 60;
  constexpr std::size_t longest_for_programs = 32'767;  // What a cell of Excel holds.
  const CaseLabels labels(results);
  std::vector<std::size_t> shown;
  for (std::size_t k = 0; k < labels.sets.size(); ++k) {
    const auto is_unfit = [&](const auto& labelled) {
      const std::string& text = labelled.second[k].text;
      if (for_programs) return text.size() > longest_for_programs;
      return text.size() > longest_for_readers || text.starts_with('{') || text.starts_with("[{");
    };
    if (k == labels.axis || !labels.sets[k] || std::ranges::none_of(labels.values, is_unfit)) {
      shown.push_back(k);
    }
  }
  return shown;
}

}  // namespace evoterra::detail
