// The loops over cells, compiled once for each instruction set. All sets give the same bits.
#pragma once

#include <cstddef>
#include <span>

namespace evoterra::gp::kernels {

template <class Real>
struct Table {
  using Loop = void (*)(const Real* const* arguments, Real* result, std::size_t count);

  Loop plus, minus, multiply, sin, cos, tan, atan, exp, log, power, divide, sqrt, negative;
  void (*fill)(Real value, Real* result, std::size_t count);
  bool (*all_finite)(const Real* values, std::size_t count);
};

struct InstructionSet {
  const char* name;
  Table<double> float64;
  Table<float> float32;
};

extern const InstructionSet portable, avx2, avx512;

/// The sets that this build has and this processor can run, the fastest last.
std::span<const InstructionSet* const> supported();

/// The loops of the fastest set.
template <class Real>
const Table<Real>& fastest();
template <>
const Table<double>& fastest();
template <>
const Table<float>& fastest();

/// An angle as a number of quarter turns, modulo 4, and a rest of at most an eighth of a turn.
struct LargeAngle {
  unsigned quarter_turns;
  double rest;
};

/// Reduces a finite angle of at least 1 in size, however large.
LargeAngle reduce_large_angle(double angle);

}  // namespace evoterra::gp::kernels
