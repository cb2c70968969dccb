#pragma once

#include <cstddef>
#include <span>
#include <variant>
#include <vector>

#include "evoterra/fitness/render.hpp"
#include "evoterra/framework/score.hpp"
#include "evoterra/gp/evaluator.hpp"
#include "evoterra/io/detail/csv/table.hpp"

namespace evoterra::fitness {

/// Takes a program's value to a prediction.
struct Scaling {
  double scale = 1;
  double offset = 0;

  double operator()(double value) const { return scale * value + offset; }
};

std::vector<double> values_in_rows(const csv::Column& column, std::span<const std::size_t> rows);

/// Some rows of a table, on which programs are run. All sums are in float64.
class Sample {
 public:
  Sample(const gp::Primitives& primitives, const csv::Table& table,
         std::span<const std::size_t> rows, Precision precision);

  struct Fit {
    Scaling scaling;
    Score score;  ///< The mean squared error, and each row's absolute error if that is asked for.
  };

  /// `scaled` fits a line from the program's values to the targets, by least squares (Keijzer,
  /// Improving Symbolic Regression with Interval Arithmetic and Linear Scaling).
  Fit fit(const gp::Program& program, bool scaled, bool with_errors) const;

  std::vector<double> predictions(const gp::Program& program, Scaling scaling) const;
  double mean_squared_error(std::span<const double> predictions) const;
  /// NaN if all targets are the same.
  double r2(double mean_squared_error) const;

  const std::vector<double>& targets() const { return targets_; }
  double mean() const { return mean_; }
  double variance() const { return variance_; }

 private:
  using AnyEvaluator = std::variant<gp::Evaluator<double>, gp::Evaluator<float>>;

  static AnyEvaluator evaluator_on(const gp::Primitives& primitives, const csv::Table& table,
                                   std::span<const std::size_t> rows, Precision precision);

  template <class Real>
  Scaling best_scaling(std::span<const Real> values) const;

  AnyEvaluator evaluator_;
  std::vector<double> targets_;
  double mean_ = 0;
  double variance_ = 0;
};

}  // namespace evoterra::fitness
