#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace evoterra::gp::detail {

/// The sums of the products of some columns, of which the last is fitted by the others. Only the
/// upper triangle is kept. Eigen's solvers would sum in an order that varies with the processor.
class NormalEquations {
 public:
  void resize(std::size_t columns) {
    size_ = columns;
    sums_.resize(columns * columns);
  }

  std::size_t size() const { return size_; }
  std::span<double> sums() { return sums_; }
  double& at(std::size_t i, std::size_t j) { return sums_[i * size_ + j]; }
  double at(std::size_t i, std::size_t j) const { return sums_[i * size_ + j]; }

  /// Takes out of the later columns what column `i` explains, unless no more than `least` is left
  /// of its own sum of squares. It is then left out of the fit.
  void eliminate(std::size_t i, double least) {
    double* row = &at(i, 0);
    if (!(row[i] > least)) {
      row[i] = 0;
      return;
    }
    const double inverse = 1 / row[i];
    for (std::size_t j = i + 1; j < size_; ++j) {
      const double share = row[j] * inverse;
      double* later = &at(j, 0);
#pragma omp simd
      for (std::size_t k = j; k < size_; ++k) later[k] -= share * row[k];
    }
  }

  /// The coefficients of the first columns, which were eliminated in their order.
  void solve(std::span<double> coefficients) const {
    for (std::size_t i = coefficients.size(); i-- > 0;) {
      double rest = at(i, size_ - 1);
      for (std::size_t j = i + 1; j < coefficients.size(); ++j) {
        if (coefficients[j] != 0) rest -= at(i, j) * coefficients[j];
      }
      coefficients[i] = at(i, i) > 0 ? rest / at(i, i) : 0;
    }
  }

 private:
  std::size_t size_ = 0;
  std::vector<double> sums_;
};

}  // namespace evoterra::gp::detail
