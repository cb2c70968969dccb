#pragma once

#include "evoterra/terrain/grid.hpp"

namespace evoterra::terrain {

/// Two heights that stand for 0 and 1. It takes heights of any unit to that scale, and back.
/// Halves are used throughout, since the difference of two finite heights can overflow.
struct HeightRange {
  double lowest = 0;
  double highest = 1;

  /// The lowest and highest finite heights; 0 and 0 if there are none.
  static HeightRange of(GridSpan<double> heights);

  /// 0 if the range is a single height.
  double to_share(double height) const {
    return half_span() == 0 ? 0 : (height / 2 - lowest / 2) / half_span();
  }

  /// Exact at 0 and at 1.
  double from_share(double share) const {
    return share == 1 ? highest : 2 * (lowest / 2 + share * half_span());
  }

  double half_span() const { return highest / 2 - lowest / 2; }

  bool operator==(const HeightRange&) const = default;
};

}  // namespace evoterra::terrain
