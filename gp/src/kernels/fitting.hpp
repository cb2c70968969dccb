// The loops that derivatives and normal equations are made of. Every count of rows is a multiple of
// `sum_lanes`.
#pragma once

#include <cstddef>

#include "evoterra/simd/detail/dispatch.hpp"

namespace evoterra::gp::kernels {

/// A sum over rows is kept as this many running sums, whatever the width of a vector.
inline constexpr std::size_t sum_lanes = 8;

/// The products of columns are summed in blocks of this many by this many.
inline constexpr std::size_t column_block = 3;

struct FittingTable {
  using Loop = void (*)(const double* a, const double* b, double p, double q, double* result,
                        std::size_t rows);

  Loop combination;      ///< p a + q b
  Loop product;          ///< a b - p
  Loop ratio;            ///< a / b, or 0 where b is 0
  Loop times_quadratic;  ///< a (1 + p b²)
  Loop over_quadratic;   ///< a / (1 + b²)

  /// `count` columns, a multiple of `column_block`, lie `stride` apart. For i <= j, adds the
  /// products of columns i and j to the running sums at `sums + (i * count + j) * sum_lanes`, or
  /// starts them.
  void (*add_products)(const double* columns, std::size_t count, std::size_t stride,
                       std::size_t rows, bool start, double* sums);
};

inline const FittingTable& fitting_table() {
  static const auto table = simd::kernels<FittingTable>();
  return table;
}

}  // namespace evoterra::gp::kernels
