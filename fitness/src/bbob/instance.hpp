// What tells one instance of a BBOB function from another. The numbers come from the generator that
// the suite has used since 2009, so that an instance is the same function as in COCO.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace evoterra::fitness::bbob {

using Vector = std::vector<double>;

/// A square matrix, column after column.
struct Matrix {
  Vector operator*(std::span<const double> x) const;
  Matrix operator*(const Matrix& right) const;

  std::vector<Vector> columns;
};

/// Numbers between 0 and 1.
Vector uniform_numbers(std::size_t count, std::int64_t seed);
Vector normal_numbers(std::size_t count, std::int64_t seed);

/// The order that sorts `uniform_numbers`.
std::vector<std::size_t> random_order(std::size_t count, std::int64_t seed);

/// A point within ±4, on a grid of 0.0008, and with no gene of 0.
Vector random_optimum(std::size_t length, std::int64_t seed);

Matrix random_rotation(std::size_t length, std::int64_t seed);

}  // namespace evoterra::fitness::bbob
