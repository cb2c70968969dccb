#pragma once

#include <numbers>

#include "kernels/vectors.hpp"

namespace evoterra::gp::kernels {

/// The `ordinary_` forms give the same bits as the others, in fewer steps, for the arguments that
/// they name.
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

  /// For `power.high` of at most `exp_limit` in size.
  static Vector ordinary_exp(const Sum& power) {
    // e^x = 2^twos * e^rest.
    const Vector rounded =
        Lanes::fma(power.high, V::all(std::numbers::log2e_v<Real>), V::all(V::rounder));
    const Vector twos = rounded - V::rounder;
    const Vector exact = Lanes::fma(twos, V::all(-Numbers::ln2[0]), power.high);
    const Vector correction = Lanes::fma(twos, V::all(-Numbers::ln2[1]), power.low);
    const Vector rest = exact + correction;
    const Vector series = V::polynomial(rest, Numbers::exponential);
    const Vector scaled = 1 + (exact + Lanes::fma(rest * rest, series, correction));

    if constexpr (requires { Lanes::times_two_to(scaled, twos); }) {
      return Lanes::times_two_to(scaled, twos);
    } else {
      // 2^twos may not fit a Real, but its two halves do. Only the second product can round.
      const Words both = V::bits(rounded) + 2 * Numbers::bias;
      const Words half = both >> 1;
      return scaled * V::from_bits(half << Numbers::fraction_bits) *
             V::from_bits((both - half) << Numbers::fraction_bits);
    }
  }

  static Vector exp(const Sum& power) {
    // The comparisons let a NaN through.
    const Vector limit = V::all(Numbers::exp_limit);
    const Vector at_most = power.high > limit ? limit : power.high;
    return ordinary_exp({at_most < -limit ? -limit : at_most, power.low});
  }

  /// For normal `x` > 0.
  static Sum ordinary_log(Vector x) { return log_of_scaled(x, V::all(V::rounder + Numbers::bias)); }

  /// For `x` > 0.
  static Sum log(Vector x) {
    constexpr Real offset = V::rounder + Numbers::bias;
    const auto subnormal = x < V::smallest_normal;
    const Sum sum =
        log_of_scaled(subnormal ? x * Real{V::lowest_exponent_bit} : x,
                      subnormal ? V::all(offset + Numbers::fraction_bits) : V::all(offset));
    return {x < V::infinity ? sum.high : x, sum.low};
  }

 private:
  using V = Vectors<Lanes>;
  using Numbers = Constants<Real>;

  /// `offset` is what `rounder` plus the bits of the exponent come to where the argument is 1.
  static Sum log_of_scaled(Vector x, Vector offset) {
    // x = 2^twos * (1 + f), with 1 + f between the square roots of 1/2 and 2.
    const Words root_half = V::bits(V::all(std::numbers::sqrt2_v<Real> / 2));
    const Words moved = V::bits(x) + (V::bits(V::all(1)) - root_half);
    const Vector f = V::from_bits((moved & (V::lowest_exponent_bit - 1)) + root_half) - 1;
    const Vector twos =
        V::from_bits((moved >> Numbers::fraction_bits) | V::bits(V::all(V::rounder))) - offset;

    // log(1 + f) = 2 atanh(s) = 2s + s^3 P(s^2). What rounding took from s is put back in the tail.
    const Vector s = f / (f + 2);
    const Vector twice = s + s;
    const Vector square = s * s;
    const Vector lost = Lanes::fma(-s, f, f - twice);
    const Vector whole = twos * Numbers::ln2[0];
    const Vector head = whole + twice;
    const Vector small = Lanes::fma(twos, V::all(Numbers::ln2[1]), twice - (head - whole)) +
                         Lanes::fma(-s, lost, lost);
    const Vector tail = Lanes::fma(s * square, V::polynomial(square, Numbers::logarithm), small);
    const Vector high = head + tail;
    return {high, tail - (high - head)};
  }
};

}  // namespace evoterra::gp::kernels
