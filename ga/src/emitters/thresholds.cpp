#include "emitters/thresholds.hpp"

#include <algorithm>
#include <map>

namespace evoterra::ga {

std::vector<double> Thresholds::anneal(std::span<const Sample> samples, double floor, double rate) {
  std::map<std::uint64_t, double> added;
  std::vector<double> improvements;
  improvements.reserve(samples.size());
  for (const auto& [cell, fitness] : samples) {
    const auto place = std::ranges::lower_bound(cells_, cell);
    double& threshold = place != cells_.end() && *place == cell
                            ? values_[place - cells_.begin()]
                            : added.try_emplace(cell, floor).first->second;
    improvements.push_back(threshold - fitness);
    if (fitness < threshold) threshold = (1 - rate) * threshold + rate * fitness;
  }

  // Merged from the back, in place.
  std::size_t old = cells_.size();
  std::size_t free = old + added.size();
  cells_.resize(free);
  values_.resize(free);
  for (auto next = added.rbegin(); next != added.rend();) {
    --free;
    if (old > 0 && cells_[old - 1] > next->first) {
      --old;
      cells_[free] = cells_[old];
      values_[free] = values_[old];
    } else {
      std::tie(cells_[free], values_[free]) = *next++;
    }
  }
  return improvements;
}

}  // namespace evoterra::ga
