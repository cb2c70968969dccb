#include "cma_es/triangle.hpp"

#include <cmath>

namespace evoterra::ga::triangle {
namespace {

void add_multiple(double* to, double factor, const double* from, std::size_t count) {
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) to[i] += factor * from[i];
}

}  // namespace

Matrix identity(std::size_t order) {
  Matrix matrix(diagonal(order, order));
  for (std::size_t column = 0; column < order; ++column) matrix[diagonal(order, column)] = 1;
  return matrix;
}

std::vector<double> times(const Matrix& lower, std::span<const double> x) {
  const std::size_t order = x.size();
  std::vector<double> y(order);
  for (std::size_t column = 0; column < order; ++column) {
    add_multiple(&y[column], x[column], &lower[diagonal(order, column)], order - column);
  }
  return y;
}

std::vector<double> solve(const Matrix& lower, std::vector<double> y) {
  const std::size_t order = y.size();
  for (std::size_t column = 0; column < order; ++column) {
    const double* const top = &lower[diagonal(order, column)];
    y[column] /= *top;
    add_multiple(y.data() + column + 1, -y[column], top + 1, order - column - 1);
  }
  return y;
}

void add_outer_product(Matrix& symmetric, double weight, std::span<const double> x) {
  const std::size_t order = x.size();
  for (std::size_t column = 0; column < order; ++column) {
    add_multiple(&symmetric[diagonal(order, column)], weight * x[column], &x[column],
                 order - column);
  }
}

Matrix cholesky(const Matrix& symmetric, std::size_t order) {
  Matrix lower = symmetric;
  for (std::size_t column = 0; column < order; ++column) {
    double* const top = &lower[diagonal(order, column)];
    for (std::size_t left = 0; left < column; ++left) {
      const double* const beside = &lower[diagonal(order, left) + column - left];
      add_multiple(top, -*beside, beside, order - column);
    }
    // A smaller pivot is mostly rounding error.
    if (!(*top > 0 && *top > 1e-14 * symmetric[diagonal(order, column)])) return {};
    const double root = std::sqrt(*top);
    for (std::size_t i = 0; i < order - column; ++i) top[i] /= root;
  }
  return lower;
}

}  // namespace evoterra::ga::triangle
