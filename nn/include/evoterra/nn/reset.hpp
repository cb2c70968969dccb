#pragma once

#include <cmath>
#include <cstddef>
#include <span>

namespace evoterra::nn {

enum class ResetRule {
  absolute,  ///< A weight that is smaller than the threshold counts as 0.
  relative,  ///< Likewise, with the threshold as a share of the largest weight.
  permanent  ///< As `absolute`, and whoever changes the weights leaves such a weight alone.
};

/// Prunes a network of its small weights. A bias is a weight like any other.
struct WeightReset {
  double threshold = 0;
  ResetRule rule = ResetRule::absolute;

  /// The magnitude below which one of `weights` counts as 0: a network's `reset_below`.
  double cutoff(std::span<const double> weights) const;

  /// The magnitude below which a weight must never change again.
  double frozen_below() const { return rule == ResetRule::permanent ? threshold : 0; }
};

inline double after_reset(double weight, double reset_below) {
  return std::abs(weight) < reset_below ? 0 : weight;
}

/// How many of `weights` are not 0 after the reset.
std::size_t weights_left(std::span<const double> weights, double reset_below);

}  // namespace evoterra::nn
