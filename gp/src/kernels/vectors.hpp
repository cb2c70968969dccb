// What the elementary functions add to `simd::Lanes`. They use only operations that IEEE 754 rounds
// exactly, in a fixed order, and no lane's value depends on another's.
#pragma once

#include <cstddef>
#include <limits>

#include "evoterra/simd/detail/lanes.hpp"
#include "kernels/constants.hpp"

namespace evoterra::gp::kernels {

template <class Lanes>
struct Vectors : Lanes {
  using Real = typename Lanes::Real;
  using Vector = typename Lanes::Vector;
  using Words = typename Lanes::Words;
  using Word = typename Lanes::Word;
  using Lanes::bits, Lanes::broadcast, Lanes::fma, Lanes::from_bits, Lanes::width;

  static constexpr Real infinity = std::numeric_limits<Real>::infinity();
  static constexpr Real largest = std::numeric_limits<Real>::max();
  static constexpr Real smallest_normal = std::numeric_limits<Real>::min();
  static constexpr Word sign_bit = Word{1} << (8 * sizeof(Word) - 1);
  static constexpr Word lowest_exponent_bit = Word{1} << Constants<Real>::fraction_bits;
  /// Adding this rounds a number to a whole one, which then stands in the lowest bits of the sum.
  static constexpr Real rounder = Real{1.5} * lowest_exponent_bit;

  static Vector abs(Vector x) { return from_bits(bits(x) & ~sign_bit); }

  /// Keeps a NaN.
  static Vector smoothstep(Vector x) {
    const Vector t = Lanes::min(broadcast(1), Lanes::max(Vector{}, x));
    return t * t * (3 - 2 * t);
  }

  /// Has its sign bit set where `x` is greater in size than `limit`, or NaN.
  static Words exceeds(Vector x, Real limit) { return bits(broadcast(limit)) - bits(abs(x)); }

  /// Has its sign bit set where `x` is zero, subnormal, infinite or NaN.
  static Words abnormal(Vector x) {
    return exceeds(x, largest) | (bits(abs(x)) - bits(broadcast(smallest_normal)));
  }

  static std::size_t at_most_width(std::size_t count) { return count < width ? count : width; }

  /// Computes the cells from `first` to `end` a vector at a time, and touches none beyond them.
  template <auto Function, class... Arrays>
  static void compute(std::size_t first, std::size_t end, Real* result,
                      const Arrays*... arguments) {
    for (std::size_t cell = first; cell < end; cell += width) {
      const std::size_t count = at_most_width(end - cell);
      Lanes::store_first(result + cell, Function(Lanes::load_first(arguments + cell, count)...),
                         count);
    }
  }

  /// Horner's rule on pairs of terms, which halves the chain of steps that wait for each other.
  template <std::size_t Terms>
  static Vector polynomial(Vector x, const Real (&terms)[Terms]) {
    const auto pair = [&](std::size_t first) {
      return first + 1 == Terms ? broadcast(terms[first])
                                : fma(x, broadcast(terms[first + 1]), broadcast(terms[first]));
    };
    const Vector square = x * x;
    Vector sum = pair((Terms - 1) / 2 * 2);
#pragma GCC unroll 8
    for (std::size_t left = (Terms - 1) / 2; left > 0; --left) {
      sum = fma(sum, square, pair(2 * left - 2));
    }
    return sum;
  }
};

/// The longest functions go over a chunk of cells in stages, each a short loop. A processor looks
/// only so far ahead, and a `Block` of them needs more registers than there are.
template <class Lanes>
struct Chunk {
  static constexpr std::size_t most_cells = 128;

  /// Calls `visit(chunk)` for all whole vectors of `count` cells. Returns how many cells those are.
  template <class Visit>
  static std::size_t each(std::size_t count, Visit visit) {
    const std::size_t end = count - count % Lanes::width;
    for (std::size_t first = 0; first < end; first += most_cells) {
      visit(Chunk{first, end - first < most_cells ? end - first : most_cells});
    }
    return end;
  }

  /// Calls `visit(at)` for each vector, with its first cell's place in the chunk.
  template <class Visit>
  void vectors(Visit visit) const {
#pragma GCC unroll 2
    for (std::size_t at = 0; at < cells; at += Lanes::width) visit(at);
  }

  /// Calls `start(at)` for each vector, and then `finish(at, what start gave)`. Where `unusual(at)`
  /// has a sign bit set, `otherwise(at)` takes the place of `finish`.
  template <class Unusual, class Start, class Finish, class Otherwise>
  void in_stages(Unusual unusual, Start start, Finish finish, Otherwise otherwise) const {
    decltype(start(0)) started[most_cells / Lanes::width];
    typename Lanes::Words signs{};
    vectors([&](std::size_t at) {
      signs |= unusual(at);
      started[at / Lanes::width] = start(at);
    });
    if (!Lanes::any_sign(signs)) {
      return vectors([&](std::size_t at) { finish(at, started[at / Lanes::width]); });
    }
    for (std::size_t at = 0; at < cells; at += Lanes::width) {
      Lanes::any_sign(unusual(at)) ? otherwise(at) : finish(at, started[at / Lanes::width]);
    }
  }

  std::size_t first;
  std::size_t cells;
};

/// Several vectors that go through a function side by side, which gives the processor other work
/// while one waits for a result.
template <class Lanes, std::size_t Size = 4>
struct Block {
  using V = Vectors<Lanes>;
  using Real = typename Lanes::Real;
  using Vector = typename Lanes::Vector;
  using Words = typename Lanes::Words;

  static constexpr std::size_t size = Size;
  static constexpr std::size_t cells = size * V::width;

  /// Calls `visit(0)`, `visit(1)` and so on, in a straight line of code.
  template <class Visit>
  static void each(Visit visit) {
#pragma GCC unroll 8
    for (std::size_t index = 0; index < size; ++index) visit(index);
  }

  static Block load(const Real* first) {
    Block block;
    each([&](std::size_t index) { block.vectors[index] = V::load(first + index * V::width); });
    return block;
  }

  void store(Real* first) const {
    each([&](std::size_t index) { V::store(first + index * V::width, vectors[index]); });
  }

  /// `Function` of each vector, and of those in the same place of `others`.
  template <auto Function, class... Blocks>
  Block map(const Blocks&... others) const {
    Block block;
    each([&](std::size_t index) {
      block.vectors[index] = Function(vectors[index], others.vectors[index]...);
    });
    return block;
  }

  /// Whether no value is greater in size than `limit`, and none is NaN.
  bool within(Real limit) const {
    Words signs{};
    each([&](std::size_t index) { signs |= V::exceeds(vectors[index], limit); });
    return !V::any_sign(signs);
  }

  Vector vectors[size];
};

}  // namespace evoterra::gp::kernels
