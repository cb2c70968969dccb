// Interval arithmetic on programs (Keijzer, Improving Symbolic Regression with Interval Arithmetic
// and Linear Scaling). Bounds are rounded as values are, not outwards.
#pragma once

#include <span>
#include <vector>

#include "evoterra/gp/detail/operations.hpp"

namespace evoterra::gp::detail {

struct Interval {
  double low = 0;
  double high = 0;

  bool has_zero() const { return low <= 0 && high >= 0; }
};

struct Bounds {
  std::vector<Interval> nodes;  ///< Of the subtree at each node. A plug-in's function has none.
  bool has_pole = false;        ///< A division, logarithm, power or tangent may have one.
};

/// While each input stays in its interval. An overflow counts as a pole. The bounds may be wider
/// than the values where an input occurs more than once.
Bounds bounds_of(const Program& program, std::span<const Interval> inputs,
                 const Operations& operations);

}  // namespace evoterra::gp::detail
