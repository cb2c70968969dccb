#pragma once

#include <cstddef>
#include <numbers>

#include "kernels/kernels.hpp"
#include "kernels/vectors.hpp"

namespace evoterra::gp::kernels {

enum class Circular { sin, cos, tan };

/// What is known of the size of all the angles in a vector. It saves steps, and changes no bit.
enum class Angles {
  small,     ///< At most `small_angle`: they need no reduction.
  moderate,  ///< At most `large_angle`: three parts of pi/2 reduce them.
  any
};

template <class Lanes>
class Trigonometry {
 public:
  using Real = typename Lanes::Real;
  using Vector = typename Lanes::Vector;

  template <Circular Function, Angles Size>
  static Vector of(Vector x) {
    const Angle angle = Size == Angles::small ? Angle{Words{}, x} : reduce<Size>(x);
    if constexpr (Function == Circular::sin) return sine_of(angle);
    if constexpr (Function == Circular::cos)
      return sine_of({angle.quarter_turns + 1, angle.remainder});
    const Vector sine = small_sin(angle.remainder);
    const Vector cosine = small_cos(angle.remainder);
    const auto even = (angle.quarter_turns & 1) == 0;
    return (even ? sine : -cosine) / (even ? cosine : sine);
  }

  template <Circular Function, class AnyBlock>
  static AnyBlock of_block(const AnyBlock& x) {
    if (x.within(small_angle)) return x.template map<of<Function, Angles::small>>();
    if (x.within(Numbers::large_angle)) return x.template map<of<Function, Angles::moderate>>();
    return x.template map<of<Function, Angles::any>>();
  }

  static Vector atan(Vector x) {
    // Turning back by an eighth or a quarter of a turn leaves a tangent below tan(pi/8).
    const Vector size = V::abs(x);
    const auto middle = size > std::numbers::sqrt2_v<Real> - 1;
    const auto steep = size > std::numbers::sqrt2_v<Real> + 1;
    const Vector quarters =
        steep ? V::broadcast(1) : (middle ? V::broadcast(0.5) : V::broadcast(0));
    const Vector t = (steep ? V::broadcast(-1) : (middle ? size - 1 : size)) /
                     (steep ? size : (middle ? size + 1 : V::broadcast(1)));
    const Vector square = t * t;
    const Vector tail = V::fma(t * square, V::polynomial(square, Numbers::arctangent),
                               quarters * Numbers::half_pi[1]);
    const Vector angle = V::fma(quarters, V::broadcast(Numbers::half_pi[0]), t + tail);
    return V::from_bits(V::bits(angle) ^ (V::bits(x) & V::sign_bit));
  }

 private:
  using V = Vectors<Lanes>;
  using Words = typename Lanes::Words;
  using Word = typename V::Word;
  using Numbers = Constants<Real>;

  /// A little less than an eighth of a turn.
  static constexpr Real small_angle = 0.785F;

  struct Angle {
    Words quarter_turns;
    Vector remainder;
  };

  template <Angles Size>
  static Angle reduce(Vector x) {
    const Vector rounded =
        V::fma(x, V::broadcast(2 * std::numbers::inv_pi_v<Real>), V::broadcast(V::rounder));
    const Vector turns = rounded - V::rounder;
    Vector remainder = V::fma(turns, V::broadcast(-Numbers::half_pi[0]), x);
    remainder = V::fma(turns, V::broadcast(-Numbers::half_pi[1]), remainder);
    remainder = V::fma(turns, V::broadcast(-Numbers::half_pi[2]), remainder);
    Words quarter_turns = V::bits(rounded);
    if (Size == Angles::any && V::any_sign(V::exceeds(x, Numbers::large_angle))) {
      Real angles[V::width];
      Real remainders[V::width];
      Word quarters[V::width];
      V::store(angles, x);
      V::store(remainders, remainder);
      __builtin_memcpy(quarters, &quarter_turns, sizeof quarter_turns);
      reduce_large_lanes(angles, quarters, remainders);
      remainder = V::load(remainders);
      __builtin_memcpy(&quarter_turns, quarters, sizeof quarter_turns);
    }
    return {quarter_turns, remainder};
  }

  [[gnu::noinline]] static void reduce_large_lanes(const Real* angles, Word* quarters,
                                                   Real* remainders) {
    for (std::size_t lane = 0; lane < V::width; ++lane) {
      const double size = __builtin_fabs(angles[lane]);
      if (!(size > Numbers::large_angle && size < V::infinity)) continue;
      const LargeAngle angle = reduce_large_angle(angles[lane]);
      quarters[lane] = angle.quarter_turns;
      remainders[lane] = static_cast<Real>(angle.remainder);
    }
  }

  static Vector small_sin(Vector x) {
    const Vector square = x * x;
    return V::fma(x * square, V::polynomial(square, Numbers::sine), x);
  }

  static Vector small_cos(Vector x) {
    const Vector square = x * x;
    const Vector tail = V::fma(square, V::polynomial(square, Numbers::cosine), V::broadcast(-0.5));
    return V::fma(square, tail, V::broadcast(1));
  }

  static Vector sine_of(const Angle& angle) {
    const Vector sine = small_sin(angle.remainder);
    const Vector cosine = small_cos(angle.remainder);
    const Words sign = (angle.quarter_turns << (8 * sizeof(Word) - 2)) & V::sign_bit;
    return V::from_bits(V::bits((angle.quarter_turns & 1) == 0 ? sine : cosine) ^ sign);
  }
};

}  // namespace evoterra::gp::kernels
