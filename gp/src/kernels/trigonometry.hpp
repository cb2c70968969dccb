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
    if constexpr (Function == Circular::cos) return sine_of({angle.quarter_turns + 1, angle.rest});
    const Vector sine = small_sin(angle.rest);
    const Vector cosine = small_cos(angle.rest);
    const auto even = (angle.quarter_turns & 1) == 0;
    return (even ? sine : -cosine) / (even ? cosine : sine);
  }

  template <Circular Function>
  static Block<Lanes> of_block(const Block<Lanes>& x) {
    if (x.within(small_angle)) return x.template map<of<Function, Angles::small>>();
    if (x.within(Numbers::large_angle)) return x.template map<of<Function, Angles::moderate>>();
    return x.template map<of<Function, Angles::any>>();
  }

  static Vector atan(Vector x) {
    // Turning back by an eighth or a quarter of a turn leaves a tangent below tan(pi/8).
    const Vector size = V::abs(x);
    const auto middle = size > std::numbers::sqrt2_v<Real> - 1;
    const auto steep = size > std::numbers::sqrt2_v<Real> + 1;
    const Vector quarters = steep ? V::all(1) : (middle ? V::all(0.5) : V::all(0));
    const Vector t = (steep ? V::all(-1) : (middle ? size - 1 : size)) /
                     (steep ? size : (middle ? size + 1 : V::all(1)));
    const Vector square = t * t;
    const Vector tail = Lanes::fma(t * square, V::polynomial(square, Numbers::arctangent),
                                   quarters * Numbers::half_pi[1]);
    const Vector angle = Lanes::fma(quarters, V::all(Numbers::half_pi[0]), t + tail);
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
    Vector rest;
  };

  template <Angles Size>
  static Angle reduce(Vector x) {
    const Vector rounded =
        Lanes::fma(x, V::all(2 * std::numbers::inv_pi_v<Real>), V::all(V::rounder));
    const Vector turns = rounded - V::rounder;
    Vector rest = Lanes::fma(turns, V::all(-Numbers::half_pi[0]), x);
    rest = Lanes::fma(turns, V::all(-Numbers::half_pi[1]), rest);
    rest = Lanes::fma(turns, V::all(-Numbers::half_pi[2]), rest);
    Words quarter_turns = V::bits(rounded);
    if (Size == Angles::any && Lanes::any_sign(V::beyond(x, Numbers::large_angle))) {
      Real angles[V::width];
      Real rests[V::width];
      Word quarters[V::width];
      V::store(x, angles);
      V::store(rest, rests);
      __builtin_memcpy(quarters, &quarter_turns, sizeof quarter_turns);
      reduce_large_lanes(angles, quarters, rests);
      rest = V::load(rests);
      __builtin_memcpy(&quarter_turns, quarters, sizeof quarter_turns);
    }
    return {quarter_turns, rest};
  }

  [[gnu::noinline]] static void reduce_large_lanes(const Real* angles, Word* quarters,
                                                   Real* rests) {
    for (std::size_t lane = 0; lane < V::width; ++lane) {
      const double size = __builtin_fabs(angles[lane]);
      if (!(size > Numbers::large_angle && size < V::infinity)) continue;
      const LargeAngle angle = reduce_large_angle(angles[lane]);
      quarters[lane] = angle.quarter_turns;
      rests[lane] = static_cast<Real>(angle.rest);
    }
  }

  static Vector small_sin(Vector x) {
    const Vector square = x * x;
    return Lanes::fma(x * square, V::polynomial(square, Numbers::sine), x);
  }

  static Vector small_cos(Vector x) {
    const Vector square = x * x;
    const Vector tail = Lanes::fma(square, V::polynomial(square, Numbers::cosine), V::all(-0.5));
    return Lanes::fma(square, tail, V::all(1));
  }

  static Vector sine_of(const Angle& angle) {
    const Vector sine = small_sin(angle.rest);
    const Vector cosine = small_cos(angle.rest);
    const Words sign = (angle.quarter_turns << (8 * sizeof(Word) - 2)) & V::sign_bit;
    return V::from_bits(V::bits((angle.quarter_turns & 1) == 0 ? sine : cosine) ^ sign);
  }
};

}  // namespace evoterra::gp::kernels
