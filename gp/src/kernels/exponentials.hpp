#pragma once

#include <numbers>

#include "kernels/vectors.hpp"

namespace evoterra::gp::kernels {

/// The two stages of each function give its bits in fewer steps, for the arguments that they name.
template <class Lanes>
class Exponentials {
 public:
  using Real = typename Lanes::Real;
  using Vector = typename Lanes::Vector;
  using Words = typename Lanes::Words;

  /// A number with more digits than one Real holds.
  struct Sum {
    Vector high;
    Vector low;
  };

  /// e^x = 2^n * e^r, with n whole.
  struct ReducedPower {
    Vector rounded;  ///< n plus `rounder`.
    Vector exact;    ///< r is this plus `correction`.
    Vector correction;
  };

  static ReducedPower start_exp(const Sum& power) {
    const Vector rounded =
        V::fma(power.high, V::broadcast(std::numbers::log2e_v<Real>), V::broadcast(V::rounder));
    const Vector n = rounded - V::rounder;
    return {rounded, V::fma(n, V::broadcast(-Numbers::ln2[0]), power.high),
            V::fma(n, V::broadcast(-Numbers::ln2[1]), power.low)};
  }

  /// For a power of at most `normal_exp_limit` in size. The product with 2^n is then exact, and so
  /// is a sum of exponents.
  static Vector finish_exp(const ReducedPower& power) {
    return V::from_bits(V::bits(exp_of_remainder(power)) +
                        (V::bits(power.rounded) << Numbers::fraction_bits));
  }

  static Vector exp(const Sum& power) {
    // The comparisons let a NaN through.
    const Vector limit = V::broadcast(Numbers::exp_limit);
    const ReducedPower reduced = start_exp({V::max(-limit, V::min(limit, power.high)), power.low});
    const Vector scaled = exp_of_remainder(reduced);
    if constexpr (requires { V::scale(scaled, scaled); }) {
      return V::scale(scaled, reduced.rounded - V::rounder);
    } else {
      // 2^n may not fit a Real, but its two halves do. Only the second product can round.
      const Words both = V::bits(reduced.rounded) + 2 * Numbers::bias;
      const Words half = both >> 1;
      return scaled * V::from_bits(half << Numbers::fraction_bits) *
             V::from_bits((both - half) << Numbers::fraction_bits);
    }
  }

  /// x = 2^n * (1 + f), with 1 + f between the square roots of 1/2 and 2.
  struct ReducedArgument {
    Vector n;
    Vector f;
    Vector s;  ///< f / (f + 2)
  };

  /// For normal `x` > 0.
  static ReducedArgument start_log(Vector x) {
    return reduce(x, V::broadcast(V::rounder + Numbers::bias));
  }

  static Sum finish_log(const ReducedArgument& x) {
    // log(1 + f) = 2 atanh(s) = 2s + s^3 P(s^2). What rounding took from s is put back in the tail.
    const auto [n, f, s] = x;
    const Vector twice = s + s;
    const Vector square = s * s;
    const Vector error = V::fma(-s, f, f - twice);
    const Vector whole = n * Numbers::ln2[0];
    const Vector leading = whole + twice;
    const Vector small = V::fma(n, V::broadcast(Numbers::ln2[1]), twice - (leading - whole)) +
                         V::fma(-s, error, error);
    const Vector tail = V::fma(s * square, V::polynomial(square, Numbers::logarithm), small);
    const Vector high = leading + tail;
    return {high, tail - (high - leading)};
  }

  /// For `x` > 0.
  static Sum log(Vector x) {
    constexpr Real offset = V::rounder + Numbers::bias;
    const auto subnormal = x < V::smallest_normal;
    const Sum sum = finish_log(
        reduce(subnormal ? x * Real{V::lowest_exponent_bit} : x,
               subnormal ? V::broadcast(offset + Numbers::fraction_bits) : V::broadcast(offset)));
    return {x < V::infinity ? sum.high : x, sum.low};
  }

 private:
  using V = Vectors<Lanes>;
  using Numbers = Constants<Real>;

  static Vector exp_of_remainder(const ReducedPower& power) {
    const Vector r = power.exact + power.correction;
    const Vector series = V::polynomial(r, Numbers::exponential);
    return 1 + (power.exact + V::fma(r * r, series, power.correction));
  }

  /// `offset` is what `rounder` plus the bits of the exponent come to where the argument is 1.
  static ReducedArgument reduce(Vector x, Vector offset) {
    const Words root_half = V::bits(V::broadcast(std::numbers::sqrt2_v<Real> / 2));
    const Words moved = V::bits(x) + (V::bits(V::broadcast(1)) - root_half);
    const Vector f = V::from_bits((moved & (V::lowest_exponent_bit - 1)) + root_half) - 1;
    const Vector n =
        V::from_bits((moved >> Numbers::fraction_bits) | V::bits(V::broadcast(V::rounder))) -
        offset;
    return {n, f, f / (f + 2)};
  }
};

}  // namespace evoterra::gp::kernels
