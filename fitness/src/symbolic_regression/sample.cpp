#include "symbolic_regression/sample.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <numeric>

namespace evoterra::fitness {

std::vector<double> values_in_rows(const csv::Column& column, std::span<const std::size_t> rows) {
  std::vector<double> values;
  values.reserve(rows.size());
  for (const std::size_t row : rows) values.push_back(column.values[row]);
  return values;
}

namespace {

/// The mean of `term(row)`, by 16 running sums: a fixed order that vectors of any width can keep.
template <class Term>
double mean_over_rows(std::size_t rows, Term term) {
  constexpr std::size_t lanes = 16;
  std::array<double, lanes> sums{};
  std::size_t first = 0;
  for (; first + lanes <= rows; first += lanes) {
#pragma GCC unroll 1
    for (std::size_t lane = 0; lane < lanes; ++lane) sums[lane] += term(first + lane);
  }
  for (std::size_t lane = 0; first + lane < rows; ++lane) sums[lane] += term(first + lane);
  return std::accumulate(sums.begin(), sums.end(), 0.0) / static_cast<double>(rows);
}

double square_of(double value) { return value * value; }

}  // namespace

Sample::AnyEvaluator Sample::evaluator_on(const gp::Primitives& primitives, const csv::Table& table,
                                          std::span<const std::size_t> rows, Precision precision) {
  std::vector<std::vector<double>> columns;
  columns.reserve(table.inputs.size());
  for (const csv::Column& column : table.inputs) columns.push_back(values_in_rows(column, rows));
  const std::vector<std::span<const double>> inputs(columns.begin(), columns.end());
  if (precision == Precision::float32)
    return gp::Evaluator<float>(primitives, 1, rows.size(), inputs);
  return gp::Evaluator<double>(primitives, 1, rows.size(), inputs);
}

Sample::Sample(const gp::Primitives& primitives, const csv::Table& table,
               std::span<const std::size_t> rows, Precision precision)
    : evaluator_(evaluator_on(primitives, table, rows, precision)),
      targets_(values_in_rows(table.target, rows)) {
  const double first = targets_[0];
  mean_ = first + mean_over_rows(rows.size(), [&](auto row) { return targets_[row] - first; });
  variance_ =
      mean_over_rows(rows.size(), [&](auto row) { return square_of(targets_[row] - mean_); });
}

template <class Real>
Scaling Sample::best_scaling(std::span<const Real> values) const {
  // Taken from the first value, the mean of equal values is exact, and their variance is 0.
  const std::size_t rows = values.size();
  const double first = values[0];
  const double mean = first + mean_over_rows(rows, [&](auto row) { return values[row] - first; });
  const double spread =
      mean_over_rows(rows, [&](auto row) { return square_of(values[row] - mean); });
  const double covariance = mean_over_rows(
      rows, [&](auto row) { return (values[row] - mean) * (targets_[row] - mean_); });
  const double scale = covariance / spread;
  if (!std::isfinite(scale) || scale == 0) return {0, mean_};
  return {scale, mean_ - scale * mean};
}

Sample::Fit Sample::fit(const gp::Program& program, bool scaled, bool with_errors) const {
  const auto fit_on = [&]<class Real>(const gp::Evaluator<Real>& evaluator) {
    Fit fit;
    const std::span<const Real> values = evaluator.finite_values(program);
    if (values.empty()) return fit;
    if (scaled) fit.scaling = best_scaling(values);
    const auto error = [&, scaling = fit.scaling](std::size_t row) {
      return scaling(values[row]) - targets_[row];
    };
    fit.score.fitness =
        mean_over_rows(values.size(), [&](auto row) { return square_of(error(row)); });
    fit.score.errors.resize(with_errors ? values.size() : 0);
    for (std::size_t row = 0; row < fit.score.errors.size(); ++row) {
      fit.score.errors[row] = std::abs(error(row));
    }
    return fit;
  };
  return std::visit(fit_on, evaluator_);
}

std::vector<double> Sample::predictions(const gp::Program& program, Scaling scaling) const {
  const auto predict_on = [&]<class Real>(const gp::Evaluator<Real>& evaluator) {
    std::vector<Real> values(targets_.size());
    evaluator.evaluate(program, values);
    std::vector<double> predicted(values.begin(), values.end());
    for (double& value : predicted) value = scaling(value);
    return predicted;
  };
  return std::visit(predict_on, evaluator_);
}

double Sample::mean_squared_error(std::span<const double> predictions) const {
  return mean_over_rows(targets_.size(),
                        [&](auto row) { return square_of(predictions[row] - targets_[row]); });
}

double Sample::r2(double mean_squared_error) const {
  if (variance_ > 0) return 1 - mean_squared_error / variance_;
  return std::numeric_limits<double>::quiet_NaN();
}

}  // namespace evoterra::fitness
