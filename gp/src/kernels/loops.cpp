// The functions without parameters, as loops over cells. Each is defined on one vector. The
// costly ones have a second form, for several, which skips the steps that none of them needs.

#include <cstddef>

#include "kernels/exponentials.hpp"
#include "kernels/kernels.hpp"
#include "kernels/power.hpp"
#include "kernels/trigonometry.hpp"
#include "kernels/vectors.hpp"

namespace evoterra::gp::kernels {
namespace {

template <class Lanes>
class Loops {
 public:
  using Real = typename Lanes::Real;

  static constexpr Table<Real> table() {
    return {.plus = binary<plus>,
            .minus = binary<minus>,
            .multiply = binary<multiply>,
            .sin = of_angles<Circular::sin>(),
            .cos = of_angles<Circular::cos>(),
            .tan = of_angles<Circular::tan>(),
            .atan = unary<T::atan>,
            .exp = unary<exp, exp_of_block>,
            .log = log_loop,
            .power = Power<Lanes>::loop,
            .divide = binary<divide>,
            .sqrt = unary<sqrt>,
            .negative = unary<negative>,
            .min = binary<min>,
            .max = binary<max>,
            .abs = unary<V::abs>,
            .smoothstep = unary<V::smoothstep>,
            .mix = mix_loop,
            .fill = fill,
            .all_finite = all_finite};
  }

 private:
  using V = Vectors<Lanes>;
  using B = Block<Lanes>;
  using C = Chunk<Lanes>;
  using E = Exponentials<Lanes>;
  using T = Trigonometry<Lanes>;
  using Vector = typename Lanes::Vector;

  static Vector plus(Vector a, Vector b) { return a + b; }
  static Vector minus(Vector a, Vector b) { return a - b; }
  static Vector multiply(Vector a, Vector b) { return a * b; }
  static Vector divide(Vector a, Vector b) { return b == 0 ? a : a / b; }
  static Vector sqrt(Vector a) { return V::sqrt(V::abs(a)); }
  static Vector negative(Vector a) { return -a; }
  // A NaN in either argument is kept.
  static Vector min(Vector a, Vector b) { return V::abs(a) >= 0 ? V::min(a, b) : a; }
  static Vector max(Vector a, Vector b) { return V::abs(a) >= 0 ? V::max(a, b) : a; }
  static Vector mix(Vector a, Vector b, Vector t) { return a + t * (b - a); }

  static Vector exp(Vector a) { return E::exp({a, -Vector{}}); }
  static Vector normal_exp(Vector a) { return E::finish_exp(E::start_exp({a, -Vector{}})); }
  static B exp_of_block(const B& a) {
    return a.within(Constants<Real>::normal_exp_limit) ? a.template map<normal_exp>()
                                                       : a.template map<exp>();
  }

  static Vector log(Vector a) { return E::log(a == 0 ? V::broadcast(1) : V::abs(a)).high; }
  [[gnu::flatten]] static void log_loop(const Real* const* arguments, Real* result,
                                        std::size_t count) {
    const Real* a = arguments[0];
    const std::size_t done = C::each(count, [&](C chunk) {
      const auto argument = [&](std::size_t at) { return V::load(a + chunk.first + at); };
      const auto put = [&](std::size_t at, Vector x) { V::store(result + chunk.first + at, x); };
      chunk.in_stages([&](std::size_t at) { return V::abnormal(argument(at)); },
                      [&](std::size_t at) { return E::start_log(V::abs(argument(at))); },
                      [&](std::size_t at, const auto& half) { put(at, E::finish_log(half).high); },
                      [&](std::size_t at) { put(at, log(argument(at))); });
    });
    V::template compute<log>(done, count, result, a);
  }

  template <Circular Function>
  static constexpr typename Table<Real>::Loop of_angles() {
    // Four sines at once do not fit in the 16 registers of AVX2. Tangents wait for their division.
    using Few = Block<Lanes, sizeof(Vector) == 32 && Function != Circular::tan ? 2 : B::size>;
    return unary<T::template of<Function, Angles::any>, T::template of_block<Function, Few>, Few>;
  }

  template <auto Function>
  static B of_block(const B& a) {
    return a.template map<Function>();
  }

  template <auto Function, auto OfBlock = of_block<Function>, class AnyBlock = B>
  [[gnu::flatten]] static void unary(const Real* const* arguments, Real* result,
                                     std::size_t count) {
    const Real* a = arguments[0];
    std::size_t cell = 0;
    for (; cell + AnyBlock::cells <= count; cell += AnyBlock::cells) {
      OfBlock(AnyBlock::load(a + cell)).store(result + cell);
    }
    V::template compute<Function>(cell, count, result, a);
  }

  template <auto Function>
  [[gnu::flatten]] static void binary(const Real* const* arguments, Real* result,
                                      std::size_t count) {
    const Real* a = arguments[0];
    const Real* b = arguments[1];
    std::size_t cell = 0;
    for (; cell + B::cells <= count; cell += B::cells) {
      B::load(a + cell).template map<Function>(B::load(b + cell)).store(result + cell);
    }
    V::template compute<Function>(cell, count, result, a, b);
  }

  [[gnu::flatten]] static void mix_loop(const Real* const* arguments, Real* result,
                                        std::size_t count) {
    const Real* a = arguments[0];
    const Real* b = arguments[1];
    const Real* t = arguments[2];
    std::size_t cell = 0;
    for (; cell + V::width <= count; cell += V::width) {
      V::store(result + cell, mix(V::load(a + cell), V::load(b + cell), V::load(t + cell)));
    }
    V::template compute<mix>(cell, count, result, a, b, t);
  }

  static void fill(Real value, Real* result, std::size_t count) {
    std::size_t cell = 0;
#pragma GCC unroll 4
    for (; cell + V::width <= count; cell += V::width) V::store(result + cell, V::broadcast(value));
    for (; cell < count; ++cell) result[cell] = value;
  }

  [[gnu::flatten]] static bool all_finite(const Real* values, std::size_t count) {
    std::size_t cell = 0;
    for (; cell + B::cells <= count; cell += B::cells) {
      if (!B::load(values + cell).within(V::largest)) return false;
    }
    for (; cell < count; cell += V::width) {
      const Vector last = V::load_first(values + cell, V::at_most_width(count - cell));
      if (V::any_sign(V::exceeds(last, V::largest))) return false;
    }
    return true;
  }
};

}  // namespace
}  // namespace evoterra::gp::kernels

namespace evoterra::simd {

template <>
gp::kernels::Table<double> compiled<target>() {
  return gp::kernels::Loops<Lanes<double>>::table();
}

template <>
gp::kernels::Table<float> compiled<target>() {
  return gp::kernels::Loops<Lanes<float>>::table();
}

}  // namespace evoterra::simd
