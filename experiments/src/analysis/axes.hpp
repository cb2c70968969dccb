#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// The places of the swept keys that stay fixed while `axis` varies. A label of the sweep's `cases`
/// varies together with the keys that it sets.
inline std::vector<std::size_t> other_axes(const Results& results, std::size_t axis) {
  const std::vector<SweptKey>& keys = results.plan().swept_keys;
  std::size_t label = 0;
  while (label < keys.size() && keys[label].key != "label") ++label;

  std::vector<bool> set_by_label(keys.size(), label < keys.size());
  std::map<std::string, std::vector<SweptValue>> first_with;
  for (std::size_t i = 0; label < keys.size() && i < results.plan().case_count(); ++i) {
    const std::vector<SweptValue> values = results.case_row(i).values;
    const auto& first = first_with.emplace(values[label].text, values).first->second;
    for (std::size_t k = 0; k < keys.size(); ++k) {
      if (values[k].text != first[k].text) set_by_label[k] = false;
    }
  }
  std::vector<std::size_t> others;
  for (std::size_t k = 0; k < keys.size(); ++k) {
    const bool follows = (axis == label && set_by_label[k]) || (k == label && set_by_label[axis]);
    if (k != axis && !follows) others.push_back(k);
  }
  return others;
}

}  // namespace evoterra::detail
