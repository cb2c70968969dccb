// Elementary functions on vectors. They use only operations that IEEE 754 rounds exactly, in a
// fixed order, and no lane looks at another: so the bits are the same for every vector width.
//
// `Lanes` supplies what GCC's vector extension lacks: fma, sqrt and any_above. Everything here is a
// template on it, so code for one instruction set cannot be linked in place of another's.
#pragma once

#include <cstddef>
#include <limits>
#include <numbers>

#include "kernels/constants.hpp"
#include "kernels/kernels.hpp"

namespace evoterra::gp::kernels {

template <class Lanes>
struct Elementary {
  using Real = typename Lanes::Real;
  using Vector = typename Lanes::Vector;
  using Words = typename Lanes::Words;
  using Table = Constants<Real>;
  using Word = typename Table::Word;

  static constexpr std::size_t width = sizeof(Vector) / sizeof(Real);
  static constexpr Real infinity = std::numeric_limits<Real>::infinity();

  static Vector all(Real value) { return value - Vector{}; }
  static Vector abs(Vector x) { return from_bits(bits(x) & ~sign_bit); }

  static Vector sin(Vector x) { return sine_of(reduce(x)); }

  static Vector cos(Vector x) {
    const Angle angle = reduce(x);
    return sine_of({angle.quarter_turns + 1, angle.rest});
  }

  static Vector tan(Vector x) {
    const Angle angle = reduce(x);
    const Vector sine = small_sin(angle.rest);
    const Vector cosine = small_cos(angle.rest);
    const auto even = (angle.quarter_turns & 1) == 0;
    return (even ? sine : -cosine) / (even ? cosine : sine);
  }

  static Vector atan(Vector x) {
    // Turning back by an eighth or a quarter of a turn leaves a tangent below tan(pi/8).
    const Vector size = abs(x);
    const auto middle = size > std::numbers::sqrt2_v<Real> - 1;
    const auto steep = size > std::numbers::sqrt2_v<Real> + 1;
    const Vector quarters = steep ? all(1) : (middle ? all(0.5) : all(0));
    const Vector t = (steep ? all(-1) : (middle ? size - 1 : size)) /
                     (steep ? size : (middle ? size + 1 : all(1)));
    const Vector square = t * t;
    const Vector tail =
        fma(t * square, polynomial(square, Table::arctangent), quarters * Table::half_pi[1]);
    return from_bits(bits(fma(quarters, all(Table::half_pi[0]), t + tail)) ^ (bits(x) & sign_bit));
  }

  static Vector exp(Vector x) { return exp_of_sum({x, -Vector{}}); }

  /// For `x` > 0.
  static Vector log(Vector x) { return log_as_sum(x).high; }

  /// For `base` > 0.
  static Vector pow(Vector base, Vector exponent) {
    const Sum logarithm = log_as_sum(base);
    const Vector high = exponent * logarithm.high;
    const Vector low = fma(exponent, logarithm.low, fma(exponent, logarithm.high, -high));
    const Vector power = exp_of_sum({high, abs(high) < Table::exp_limit ? low : Vector{}});
    // Evolved programs often cancel a^1 against a, so that case is exact.
    return exponent == 1 ? base : (base == 1 ? base : power);
  }

 private:
  struct Angle {
    Words quarter_turns;
    Vector rest;
  };

  /// A number with more digits than one Real holds.
  struct Sum {
    Vector high;
    Vector low;
  };

  static constexpr Real smallest_normal = std::numeric_limits<Real>::min();
  static constexpr int word_bits = 8 * sizeof(Word);
  static constexpr Word sign_bit = Word{1} << (word_bits - 1);
  static constexpr Word lowest_exponent_bit = Word{1} << Table::fraction_bits;
  /// Adding this rounds a number to a whole one, which then stands in the lowest bits of the sum.
  static constexpr Real rounder = Real{1.5} * lowest_exponent_bit;

  static Words bits(Vector x) { return reinterpret_cast<Words>(x); }
  static Vector from_bits(Words x) { return reinterpret_cast<Vector>(x); }
  static Vector fma(Vector a, Vector b, Vector c) { return Lanes::fma(a, b, c); }

  /// Horner's rule on pairs of terms, which halves the chain of steps that wait for each other.
  template <std::size_t Terms>
  static Vector polynomial(Vector x, const Real (&terms)[Terms]) {
    const auto pair = [&](std::size_t first) {
      return first + 1 == Terms ? all(terms[first])
                                : fma(x, all(terms[first + 1]), all(terms[first]));
    };
    const Vector square = x * x;
    Vector sum = pair((Terms - 1) / 2 * 2);
#pragma GCC unroll 8
    for (std::size_t left = (Terms - 1) / 2; left > 0; --left)
      sum = fma(sum, square, pair(2 * left - 2));
    return sum;
  }

  static Angle reduce(Vector x) {
    const Vector rounded = fma(x, all(2 * std::numbers::inv_pi_v<Real>), all(rounder));
    const Vector turns = rounded - rounder;
    Vector rest = fma(turns, all(-Table::half_pi[0]), x);
    rest = fma(turns, all(-Table::half_pi[1]), rest);
    rest = fma(turns, all(-Table::half_pi[2]), rest);
    Words quarter_turns = bits(rounded);
    if (Lanes::any_above(abs(x), all(Table::large_angle))) [[unlikely]] {
      Real angles[width];
      Real rests[width];
      Word quarters[width];
      __builtin_memcpy(angles, &x, sizeof x);
      __builtin_memcpy(rests, &rest, sizeof rest);
      __builtin_memcpy(quarters, &quarter_turns, sizeof quarter_turns);
      reduce_large_lanes(angles, quarters, rests);
      __builtin_memcpy(&rest, rests, sizeof rest);
      __builtin_memcpy(&quarter_turns, quarters, sizeof quarter_turns);
    }
    return {quarter_turns, rest};
  }

  [[gnu::noinline]] static void reduce_large_lanes(const Real* angles, Word* quarters,
                                                   Real* rests) {
    for (std::size_t lane = 0; lane < width; ++lane) {
      const double size = __builtin_fabs(angles[lane]);
      if (!(size > Table::large_angle && size < infinity)) continue;
      const LargeAngle angle = reduce_large_angle(angles[lane]);
      quarters[lane] = angle.quarter_turns;
      rests[lane] = static_cast<Real>(angle.rest);
    }
  }

  static Vector small_sin(Vector x) {
    const Vector square = x * x;
    return fma(x * square, polynomial(square, Table::sine), x);
  }

  static Vector small_cos(Vector x) {
    const Vector square = x * x;
    return fma(square, fma(square, polynomial(square, Table::cosine), all(-0.5)), all(1));
  }

  static Vector sine_of(const Angle& angle) {
    const Vector sine = small_sin(angle.rest);
    const Vector cosine = small_cos(angle.rest);
    const Words sign = (angle.quarter_turns << (word_bits - 2)) & sign_bit;
    return from_bits(bits((angle.quarter_turns & 1) == 0 ? sine : cosine) ^ sign);
  }

  static Vector exp_of_sum(const Sum& power) {
    // e^x = 2^twos * e^rest. The comparisons let a NaN through.
    const Vector limit = all(Table::exp_limit);
    Vector x = power.high > limit ? limit : power.high;
    x = x < -limit ? -limit : x;
    const Vector rounded = fma(x, all(std::numbers::log2e_v<Real>), all(rounder));
    const Vector twos = rounded - rounder;
    const Vector exact = fma(twos, all(-Table::ln2[0]), x);
    const Vector correction = fma(twos, all(-Table::ln2[1]), power.low);
    const Vector rest = exact + correction;
    const Vector scaled =
        1 + (exact + fma(rest * rest, polynomial(rest, Table::exponential), correction));

    if constexpr (requires { Lanes::times_two_to(scaled, twos); }) {
      return Lanes::times_two_to(scaled, twos);
    } else {
      // 2^twos may not fit a Real, but its two halves do. Only the second product can round.
      const Words both = bits(rounded) + 2 * Table::bias;
      const Words half = both >> 1;
      return scaled * from_bits(half << Table::fraction_bits) *
             from_bits((both - half) << Table::fraction_bits);
    }
  }

  static Sum log_as_sum(Vector x) {
    // x = 2^twos * (1 + f), with 1 + f between the square roots of 1/2 and 2.
    const auto subnormal = x < smallest_normal;
    const Words root_half = bits(all(std::numbers::sqrt2_v<Real> / 2));
    const Words moved =
        bits(subnormal ? x * Real{lowest_exponent_bit} : x) + (bits(all(1)) - root_half);
    const Vector f = from_bits((moved & (lowest_exponent_bit - 1)) + root_half) - 1;
    const Vector twos = from_bits((moved >> Table::fraction_bits) | bits(all(rounder))) -
                        (subnormal ? all(rounder + Table::bias + Table::fraction_bits)
                                   : all(rounder + Table::bias));

    // log(1 + f) = 2 atanh(s) = 2s + s^3 P(s^2). What rounding took from s is put back in the tail.
    const Vector s = f / (f + 2);
    const Vector twice = s + s;
    const Vector square = s * s;
    const Vector lost = fma(-s, f, f - twice);
    const Vector whole = twos * Table::ln2[0];
    const Vector head = whole + twice;
    const Vector small =
        fma(twos, all(Table::ln2[1]), twice - (head - whole)) + fma(-s, lost, lost);
    const Vector tail = fma(s * square, polynomial(square, Table::logarithm), small);
    const Vector high = head + tail;
    return {x < infinity ? high : x, tail - (high - head)};
  }
};

}  // namespace evoterra::gp::kernels
