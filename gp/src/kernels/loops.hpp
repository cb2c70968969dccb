// The functions of Frade et al., Table 1, as loops over cells.
#pragma once

#include <cstddef>

#include "kernels/elementary.hpp"
#include "kernels/kernels.hpp"

namespace evoterra::gp::kernels {

template <class Lanes>
class Loops {
 public:
  using Real = typename Lanes::Real;

  static constexpr Table<Real> table() {
    return {.plus = map<plus>,
            .minus = map<minus>,
            .multiply = map<multiply>,
            .sin = map<Math::sin>,
            .cos = map<Math::cos>,
            .tan = map<Math::tan>,
            .atan = map<Math::atan>,
            .exp = map<Math::exp>,
            .log = map<log>,
            .power = map<power>,
            .divide = map<divide>,
            .sqrt = map<sqrt>,
            .negative = map<negative>,
            .fill = fill,
            .all_finite = all_finite};
  }

 private:
  using Math = Elementary<Lanes>;
  using Vector = typename Lanes::Vector;
  static constexpr std::size_t width = Math::width;
  static constexpr std::size_t together = 4;

  static Vector plus(Vector a, Vector b) { return a + b; }
  static Vector minus(Vector a, Vector b) { return a - b; }
  static Vector multiply(Vector a, Vector b) { return a * b; }
  static Vector divide(Vector a, Vector b) { return b == 0 ? a : a / b; }
  static Vector sqrt(Vector a) { return Lanes::sqrt(Math::abs(a)); }
  static Vector negative(Vector a) { return -a; }
  static Vector log(Vector a) { return Math::log(a == 0 ? Math::all(1) : Math::abs(a)); }

  static Vector power(Vector a, Vector b) {
    const Vector value = Math::pow(Math::abs(a), b);
    return b == 0 ? Math::all(1) : (a == 0 ? Math::all(0) : value);
  }

  static std::size_t at_most_width(std::size_t count) { return count < width ? count : width; }

  static Vector load(const Real* cells) {
    Vector vector;
    __builtin_memcpy(&vector, cells, sizeof vector);
    return vector;
  }

  static void store(Vector vector, Real* cells) { __builtin_memcpy(cells, &vector, sizeof vector); }

  template <auto Function>
  [[gnu::flatten]] static void map(const Real* const* arguments, Real* result, std::size_t count) {
    constexpr bool unary = requires(Vector x) { Function(x); };
    const Real* a = arguments[0];
    const Real* b = arguments[unary ? 0 : 1];
    const auto apply = [](Vector first, [[maybe_unused]] Vector second) {
      if constexpr (unary) {
        return Function(first);
      } else {
        return Function(first, second);
      }
    };

    // Several vectors at a time give the processor other work while one waits for a result.
    std::size_t cell = 0;
    for (; cell + together * width <= count; cell += together * width) {
      Vector values[together];
#pragma GCC unroll 8
      for (std::size_t index = 0; index < together; ++index) {
        values[index] = apply(load(a + cell + index * width), load(b + cell + index * width));
      }
#pragma GCC unroll 8
      for (std::size_t index = 0; index < together; ++index) {
        store(values[index], result + cell + index * width);
      }
    }
    for (; cell < count; cell += width) {
      const std::size_t left = at_most_width(count - cell);
      const Vector last =
          apply(Lanes::load_first(a + cell, left), Lanes::load_first(b + cell, left));
      Lanes::store_first(last, result + cell, left);
    }
  }

  static void fill(Real value, Real* result, std::size_t count) {
    std::size_t cell = 0;
#pragma GCC unroll 4
    for (; cell + width <= count; cell += width) store(Math::all(value), result + cell);
    for (; cell < count; ++cell) result[cell] = value;
  }

  static bool all_finite(const Real* values, std::size_t count) {
    // x - x has no bit set, unless x is infinite or NaN.
    using Words = typename Lanes::Words;
    // NOLINTNEXTLINE(misc-redundant-expression)
    const auto fault = [](Vector x) { return reinterpret_cast<Words>(x - x); };
    Words faults{};
    Words other_faults{};
    std::size_t cell = 0;
#pragma GCC unroll 2
    for (; cell + 2 * width <= count; cell += 2 * width) {
      faults |= fault(load(values + cell));
      other_faults |= fault(load(values + cell + width));
    }
    for (; cell < count; cell += width) {
      faults |= fault(Lanes::load_first(values + cell, at_most_width(count - cell)));
    }
    faults |= other_faults;
    return !Lanes::any_above(faults == 0 ? Math::all(0) : Math::all(1), Math::all(0));
  }
};

}  // namespace evoterra::gp::kernels
