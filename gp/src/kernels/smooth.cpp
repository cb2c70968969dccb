// The functions that symbolic regression adds to the standard ones.

#include "kernels/smooth.hpp"

#include <cstddef>
#include <numbers>

#include "kernels/vectors.hpp"

namespace evoterra::gp::kernels {
namespace {

template <class Lanes>
class SmoothLoops {
 public:
  using Real = typename Lanes::Real;

  static constexpr SmoothTable<Real> table() {
    return {.square = loop<square, 0>,
            .tanh = loop<tanh, 0>,
            .analytic_quotient = loop<analytic_quotient, 0, 1>};
  }

 private:
  using V = Vectors<Lanes>;
  using Numbers = Constants<Real>;
  using Vector = typename Lanes::Vector;

  static Vector square(Vector a) { return a * a; }
  static Vector analytic_quotient(Vector a, Vector b) { return a / V::sqrt(1 + b * b); }

  /// e^x - 1 for x from 0 to 40, as 2^n (e^r - 1) + (2^n - 1), which loses no digits near 0.
  static Vector exp_minus_one(Vector x) {
    const Vector rounded =
        V::fma(x, V::broadcast(std::numbers::log2e_v<Real>), V::broadcast(V::rounder));
    const Vector n = rounded - V::rounder;
    const Vector r =
        V::fma(n, V::broadcast(-Numbers::ln2[1]), V::fma(n, V::broadcast(-Numbers::ln2[0]), x));
    const Vector power = V::from_bits((V::bits(rounded) + Numbers::bias) << Numbers::fraction_bits);
    return V::fma(power, V::fma(r * r, V::polynomial(r, Numbers::exponential), r), power - 1);
  }

  /// From 20 on it rounds to 1. A NaN is kept.
  static Vector tanh(Vector a) {
    const Vector grown = exp_minus_one(2 * V::min(V::broadcast(20), V::abs(a)));
    return V::from_bits(V::bits(grown / (grown + 2)) | (V::bits(a) & V::sign_bit));
  }

  template <auto Function, std::size_t... Argument>
  [[gnu::flatten]] static void loop(const Real* const* arguments, Real* result, std::size_t count) {
    const Real* const arrays[] = {arguments[Argument]...};
    std::size_t cell = 0;
#pragma GCC unroll 2
    for (; cell + V::width <= count; cell += V::width) {
      V::store(result + cell, Function(V::load(arrays[Argument] + cell)...));
    }
    V::template compute<Function>(cell, count, result, arrays[Argument]...);
  }
};

}  // namespace
}  // namespace evoterra::gp::kernels

namespace evoterra::simd {

template <>
gp::kernels::SmoothTable<double> compiled<target>() {
  return gp::kernels::SmoothLoops<Lanes<double>>::table();
}

template <>
gp::kernels::SmoothTable<float> compiled<target>() {
  return gp::kernels::SmoothLoops<Lanes<float>>::table();
}

}  // namespace evoterra::simd
