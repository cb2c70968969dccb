// myPower, as exp(b log |a|). It takes more of a run's time than any other function.
#pragma once

#include <cstddef>

#include "kernels/exponentials.hpp"
#include "kernels/vectors.hpp"

namespace evoterra::gp::kernels {

template <class Lanes>
class Power {
 public:
  using Real = typename Lanes::Real;

  [[gnu::flatten]] static void loop(const Real* const* arguments, Real* result, std::size_t count) {
    const Real* a = arguments[0];
    const Real* b = arguments[1];
    Bases bases;
    const std::size_t done = C::each(count, [&](C chunk) {
      // A base that is a constant or a row is mostly that of the chunk before.
      if (chunk.first == 0 || !bases.are(a + chunk.first, chunk))
        bases.take(a + chunk.first, chunk);
      raise(bases, b + chunk.first, result + chunk.first, chunk);
    });
    V::template compute<power>(done, count, result, a, b);
  }

 private:
  using V = Vectors<Lanes>;
  using C = Chunk<Lanes>;
  using E = Exponentials<Lanes>;
  using Vector = typename Lanes::Vector;
  using Words = typename Lanes::Words;
  using Sum = typename E::Sum;

  /// Those of a chunk, without their signs.
  struct Bases {
    bool are(const Real* a, C chunk) const {
      return matches(a, chunk, [&](std::size_t at) { return size(at); });
    }

    void take(const Real* a, C chunk) {
      const Vector first = V::abs(V::load(a));
      if (matches(a, chunk, [&](std::size_t /*at*/) { return first; })) {
        const Sum sum = logarithm_of(first);
        return chunk.vectors([&](std::size_t at) {
          V::store(sizes + at, first);
          keep(at, sum);
        });
      }
      chunk.in_stages([&](std::size_t at) { return V::abnormal(V::load(a + at)); },
                      [&](std::size_t at) {
                        const Vector base = V::abs(V::load(a + at));
                        V::store(sizes + at, base);
                        return E::start_log(base);
                      },
                      [&](std::size_t at, const auto& base) { keep(at, E::finish_log(base)); },
                      [&](std::size_t at) { keep(at, logarithm_of(size(at))); });
    }

    void keep(std::size_t at, const Sum& sum) {
      V::store(highs + at, sum.high);
      V::store(lows + at, sum.low);
    }

    Vector size(std::size_t at) const { return V::load(sizes + at); }
    Sum logarithm(std::size_t at) const { return {V::load(highs + at), V::load(lows + at)}; }

    alignas(Vector) Real sizes[C::most_cells];
    Real highs[C::most_cells];
    Real lows[C::most_cells];
  };

  /// Whether each vector of `a` has the size `expected(at)`, bit for bit.
  template <class Expected>
  static bool matches(const Real* a, C chunk, Expected expected) {
    const auto differences = [&](std::size_t at) {
      return V::bits(V::abs(V::load(a + at))) ^ V::bits(expected(at));
    };
    Words all = differences(chunk.cells - V::width);
    if (V::any_sign(-all)) return false;
    chunk.vectors([&](std::size_t at) { all |= differences(at); });
    return !V::any_sign(-all);
  }

  static void raise(const Bases& bases, const Real* b, Real* result, C chunk) {
    const auto logarithm = [&](std::size_t at) {
      return product(V::load(b + at), bases.logarithm(at));
    };
    chunk.in_stages(
        [&](std::size_t at) {
          return V::exceeds(logarithm(at).high, Constants<Real>::normal_exp_limit);
        },
        [&](std::size_t at) { return E::start_exp(logarithm(at)); },
        [&](std::size_t at, const auto& reduced) {
          V::store(result + at, V::load(b + at) == 1 ? bases.size(at) : E::finish_exp(reduced));
        },
        [&](std::size_t at) {
          V::store(result + at, any_power(bases.size(at), V::load(b + at), bases.logarithm(at)));
        });
  }

  /// That of 0 is infinite, which sends its vector to `any_power`.
  static Sum logarithm_of(Vector size) {
    const Sum sum = E::log(size);
    return {size == 0 ? V::broadcast(V::infinity) : sum.high, sum.low};
  }

  static Vector power(Vector a, Vector b) { return any_power(V::abs(a), b, E::log(V::abs(a))); }

  static Vector any_power(Vector base, Vector b, const Sum& logarithm) {
    const Sum sum = product(b, logarithm);
    const Vector general =
        E::exp({sum.high, V::abs(sum.high) < Constants<Real>::exp_limit ? sum.low : Vector{}});
    // Evolved programs often cancel a^1 against a, so that case is exact.
    const Vector value = b == 1 ? base : (base == 1 ? base : general);
    return b == 0 ? V::broadcast(1) : (base == 0 ? base : value);
  }

  static Sum product(Vector factor, const Sum& sum) {
    const Vector high = factor * sum.high;
    return {high, V::fma(factor, sum.low, V::fma(factor, sum.high, -high))};
  }
};

}  // namespace evoterra::gp::kernels
