#include "cma_es/triangle.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>

#include "evoterra/simd/detail/lanes.hpp"

namespace evoterra::ga::triangle {
namespace {

using Doubles = simd::Lanes<double>;
constexpr std::size_t lanes = Doubles::width;
constexpr std::size_t most_sums = 10;  ///< Vectors that stay in registers.

struct Term {
  double factor;
  const double* values;
};

/// `add_terms` for elements `first` to `end`, which fill `Sums` vectors. The last may overlap the
/// one before.
template <std::size_t Sums, class TermAt>
void add_terms_between(double* to, std::size_t first, std::size_t end, std::size_t terms,
                       TermAt term_at) {
  const auto start = [&](std::size_t i) { return i + 1 < Sums ? first + i * lanes : end - lanes; };
  Doubles::Vector sums[Sums];  // NOLINT(*-avoid-c-arrays): std::array would drop the attribute.
#pragma GCC unroll 10
  for (std::size_t i = 0; i < Sums; ++i) sums[i] = Doubles::load(to + start(i));
  for (std::size_t k = 0; k < terms; ++k) {
    const Term term = term_at(k);
#pragma GCC unroll 10
    for (std::size_t i = 0; i < Sums; ++i) {
      sums[i] += term.factor * Doubles::load(term.values + start(i));
    }
  }
#pragma GCC unroll 10
  for (std::size_t i = 0; i < Sums; ++i) Doubles::store(to + start(i), sums[i]);
}

/// Adds multiples of other vectors to `to`, one after the other, without storing what lies between.
template <class TermAt>
void add_terms(std::span<double> to, std::size_t terms, TermAt term_at) {
  if (to.size() < lanes) {
    for (std::size_t i = 0; i < to.size(); ++i) {
      double sum = to[i];
      for (std::size_t k = 0; k < terms; ++k) sum += term_at(k).factor * term_at(k).values[i];
      to[i] = sum;
    }
    return;
  }
  static constexpr auto by_sums = []<std::size_t... Less>(std::index_sequence<Less...>) {
    return std::array{&add_terms_between<Less + 1, TermAt>...};
  }
  (std::make_index_sequence<most_sums>());
  for (std::size_t first = 0; first < to.size();) {
    const std::size_t left = (to.size() - first + lanes - 1) / lanes;
    const std::size_t sums = left <= most_sums ? left : std::min(most_sums, left / 2);
    const std::size_t end = std::min(to.size(), first + sums * lanes);
    by_sums[sums - 1](to.data(), first, end, terms, term_at);
    first = end;
  }
}

/// Some vectors side by side, so that one instruction works on the same element of several.
class Panel {
 public:
  static constexpr std::size_t most_vectors = most_sums * lanes;

  Panel(std::size_t order, std::size_t vectors)
      : order_(order),
        width_((vectors + lanes - 1) / lanes * lanes),
        store_(order * width_ + lanes) {
    void* start = store_.data();
    std::size_t room = store_.size() * sizeof(double);
    rows_ = static_cast<double*>(std::align(lanes * sizeof(double), 1, start, room));
  }
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;

  std::span<double> row(std::size_t element) { return {rows_ + element * width_, width_}; }

  void set(std::size_t vector, const double* x) {
    for (std::size_t i = 0; i < order_; ++i) rows_[i * width_ + vector] = x[i];
  }

  /// Adds to `to` the first `count` rows, each times its element in row `element` of `lower`.
  void add_rows(std::span<double> to, const Matrix& lower, std::size_t element,
                std::size_t count) const {
    add_terms(to, count,
              [top = &lower[element], order = order_, rows = rows_, width = width_](std::size_t k) {
                return Term{top[diagonal(order, k) - k], rows + k * width};
              });
  }

 private:
  std::size_t order_, width_;
  std::vector<double> store_;
  double* rows_;
};

}  // namespace

Matrix identity(std::size_t order) {
  Matrix matrix(diagonal(order, order));
  for (std::size_t column = 0; column < order; ++column) matrix[diagonal(order, column)] = 1;
  return matrix;
}

void multiply(const Matrix& lower, std::size_t order, std::span<double> vectors) {
  while (!vectors.empty()) {
    const std::size_t count = std::min(vectors.size() / order, Panel::most_vectors);
    Panel panel(order, count);
    for (std::size_t i = 0; i < count; ++i) panel.set(i, &vectors[i * order]);
    std::array<double, Panel::most_vectors> store{};
    const std::span<double> products(store.data(), panel.row(0).size());
    for (std::size_t row = 0; row < order; ++row) {
      panel.add_rows(products, lower, row, row + 1);
      for (std::size_t i = 0; i < count; ++i) vectors[i * order + row] = std::exchange(store[i], 0);
    }
    vectors = vectors.subspan(count * order);
  }
}

std::vector<double> solve(const Matrix& lower, std::vector<double> y) {
  const std::size_t order = y.size();
  for (std::size_t column = 0; column < order; ++column) {
    const double* const top = &lower[diagonal(order, column)];
    const double x = y[column] /= *top;
    double* const rest = &y[column];
#pragma omp simd
    for (std::size_t i = 1; i < order - column; ++i) rest[i] -= x * top[i];
  }
  return y;
}

std::vector<double> squared_solutions(const Matrix& lower, std::size_t order,
                                      std::span<const double* const> vectors) {
  std::vector<double> squares(vectors.size());
  for (std::size_t first = 0; first < vectors.size(); first += Panel::most_vectors) {
    const std::size_t count = std::min(vectors.size() - first, Panel::most_vectors);
    Panel panel(order, count);
    for (std::size_t i = 0; i < count; ++i) panel.set(i, vectors[first + i]);
    double* const sums = &squares[first];
    for (std::size_t row = 0; row < order; ++row) {
      // The rows above hold -x, so that adding them subtracts.
      panel.add_rows(panel.row(row), lower, row, row);
      double* const x = panel.row(row).data();
      const double pivot = -lower[diagonal(order, row)];
#pragma omp simd
      for (std::size_t i = 0; i < count; ++i) {
        x[i] /= pivot;
        sums[i] += x[i] * x[i];
      }
    }
  }
  return squares;
}

void add_outer_products(Matrix& symmetric, std::size_t order, std::span<const double> weights,
                        std::span<const double* const> vectors) {
  constexpr std::size_t cached = 64;  // Vectors that every column reads again.
  for (std::size_t first = 0; first < vectors.size(); first += cached) {
    for (std::size_t column = 0; column < order; ++column) {
      add_terms({&symmetric[diagonal(order, column)], order - column},
                std::min(cached, vectors.size() - first),
                [weight = &weights[first], x = &vectors[first], column](std::size_t k) {
                  return Term{weight[k] * x[k][column], x[k] + column};
                });
    }
  }
}

Matrix cholesky(const Matrix& symmetric, std::size_t order) {
  Matrix lower = symmetric;
  for (std::size_t column = 0; column < order; ++column) {
    double* const top = &lower[diagonal(order, column)];
    add_terms({top, order - column}, column, [row = &lower[column], order](std::size_t left) {
      const double* const beside = row + diagonal(order, left) - left;
      return Term{-*beside, beside};
    });
    // A smaller pivot is mostly rounding error.
    if (!(*top > 0 && *top > 1e-14 * symmetric[diagonal(order, column)])) return {};
    const double root = std::sqrt(*top);
#pragma omp simd
    for (std::size_t i = 0; i < order - column; ++i) top[i] /= root;
  }
  return lower;
}

}  // namespace evoterra::ga::triangle
