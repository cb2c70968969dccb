// The lower triangle of a square matrix, column after column. These loops stand in for a library's
// because theirs sum in an order that changes with the instruction set and with the release, and
// CMA-ES turns the last bit into another run.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace evoterra::ga::triangle {

using Matrix = std::vector<double>;

/// Where the diagonal element of `column` lies, in a matrix with `order` columns.
constexpr std::size_t diagonal(std::size_t order, std::size_t column) {
  return column * (2 * order + 1 - column) / 2;
}

Matrix identity(std::size_t order);

/// Replaces each x of `vectors`, which lie one after the other, by L x.
void multiply(const Matrix& lower, std::size_t order, std::span<double> vectors);

/// The x for which L x = y.
std::vector<double> solve(const Matrix& lower, std::vector<double> y);

/// For each y of `vectors`, the squared norm of that x.
std::vector<double> squared_solutions(const Matrix& lower, std::size_t order,
                                      std::span<const double* const> vectors);

/// Adds w x xᵀ to a symmetric matrix, for each weight w and vector x in turn.
void add_outer_products(Matrix& symmetric, std::size_t order, std::span<const double> weights,
                        std::span<const double* const> vectors);

/// The L for which L Lᵀ is `symmetric`; empty if that is not safely positive definite.
Matrix cholesky(const Matrix& symmetric, std::size_t order);

}  // namespace evoterra::ga::triangle
