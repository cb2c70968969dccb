#include "evoterra/nn/reset.hpp"

#include <algorithm>

namespace evoterra::nn {

double WeightReset::cutoff(std::span<const double> weights) const {
  if (rule != ResetRule::relative) return threshold;
  double largest = 0;
  for (const double weight : weights) largest = std::max(largest, std::abs(weight));
  return threshold * largest;
}

std::size_t weights_left(std::span<const double> weights, double reset_below) {
  return std::ranges::count_if(
      weights, [reset_below](double weight) { return after_reset(weight, reset_below) != 0; });
}

}  // namespace evoterra::nn
