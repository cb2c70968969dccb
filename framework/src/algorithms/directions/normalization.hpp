#pragma once

#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "evoterra/framework/algorithms/many_objectives.hpp"

namespace evoterra::detail {

/// Scales the objectives so that the front reaches from 0 to 1 in each: from the best value so far
/// to where the plane through the extreme points meets the axis (Blank, Deb and Roy, Investigating
/// the Normalization Procedure of NSGA-III). No constant in it has an objective's unit.
class Normalization {
 public:
  using Point = std::vector<double>;

  static auto fields(auto& self) {
    return std::tie(self.ideal_, self.widths_, self.extremes_, self.lasts_);
  }

  /// `fronts` are those of the pool, and there is at least one.
  void learn(const Candidates& pool, std::span<const std::vector<std::size_t>> fronts);

  /// Of a score on one of those fronts.
  Point operator()(const Score& score) const;

 private:
  double scaled(const Point& objectives, std::size_t axis) const;
  void find_extremes(std::span<const Score> scores, std::span<const std::size_t> front);

  /// In units of `widths_`; empty if the extremes span no plane that cuts every positive axis.
  Point intercepts() const;

  Point ideal_;
  Point widths_;  ///< Halved, since the difference of two finite numbers can overflow.
  std::vector<Point> extremes_;
  bool lasts_ = false;  ///< Whether the scores that it learnt from compare with later ones.
};

}  // namespace evoterra::detail
