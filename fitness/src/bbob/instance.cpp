#include "bbob/instance.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "evoterra/framework/math.hpp"

namespace evoterra::fitness::bbob {

Vector Matrix::operator*(std::span<const double> x) const {
  Vector y(x.size());
  for (std::size_t column = 0; column < x.size(); ++column) {
    const double factor = x[column];
    for (std::size_t row = 0; row < y.size(); ++row) y[row] += factor * columns[column][row];
  }
  return y;
}

Matrix Matrix::operator*(const Matrix& right) const {
  Matrix product;
  for (const Vector& column : right.columns) product.columns.push_back(*this * column);
  return product;
}

// Park and Miller's minimal standard generator, with Bays and Durham's shuffle.
Vector uniform_numbers(std::size_t count, std::int64_t seed) {
  constexpr std::int64_t modulus = 2147483647;
  const auto next = [&] { return seed = seed * 16807 % modulus; };
  for (int skipped = 0; skipped < 8; ++skipped) next();
  std::array<std::int64_t, 32> table{};
  std::generate(table.rbegin(), table.rend(), next);

  std::int64_t drawn = table[0];
  Vector numbers(count);
  for (double& number : numbers) {
    drawn = std::exchange(table[drawn / 67108865], next());
    number = static_cast<double>(drawn) / modulus;
  }
  return numbers;
}

Vector normal_numbers(std::size_t count, std::int64_t seed) {
  Vector numbers = uniform_numbers(2 * count, seed);
  for (std::size_t i = 0; i < count; ++i) {
    const double angle = 2 * std::numbers::pi * numbers[count + i];
    numbers[i] = std::sqrt(-2 * math::log(numbers[i])) * math::cos(angle);
  }
  numbers.resize(count);
  return numbers;
}

std::vector<std::size_t> random_order(std::size_t count, std::int64_t seed) {
  const Vector keys = uniform_numbers(count, seed);
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return keys[i]; });
  return order;
}

Vector random_optimum(std::size_t length, std::int64_t seed) {
  Vector optimum = uniform_numbers(length, seed);
  for (double& gene : optimum) {
    gene = 8 * std::floor(1e4 * gene) / 1e4 - 4;
    if (gene == 0) gene = -1e-5;
  }
  return optimum;
}

// Normal columns, made orthonormal by Gram and Schmidt's method.
Matrix random_rotation(std::size_t length, std::int64_t seed) {
  const Vector numbers = normal_numbers(length * length, seed);
  Matrix rotation;
  for (std::size_t first = 0; first < numbers.size(); first += length) {
    Vector column(&numbers[first], &numbers[first] + length);
    const auto dot = [&](const Vector& other) {
      return std::inner_product(column.begin(), column.end(), other.begin(), 0.0);
    };
    for (const Vector& earlier : rotation.columns) {
      const double shared = dot(earlier);
      for (std::size_t row = 0; row < length; ++row) column[row] -= shared * earlier[row];
    }
    const double norm = std::sqrt(dot(column));
    for (double& element : column) element /= norm;
    rotation.columns.push_back(std::move(column));
  }
  return rotation;
}

}  // namespace evoterra::fitness::bbob
