#include "evoterra/nn/linear.hpp"

#include <Eigen/Cholesky>
#include <stdexcept>

namespace evoterra::nn {

Network fit_linear(const Patterns& inputs, const Patterns& targets) {
  if (inputs.count() == 0 || inputs.count() != targets.count()) {
    throw std::invalid_argument("a fit needs patterns, and a target for each");
  }
  Network network{.layers = {inputs.features(), targets.features()}};
  network.weights.reserve(weight_count(network.layers));

  // The normal equations, solved with digits to spare and then rounded to float32. So the order of
  // Eigen's sums does not show in the weights.
  using Matrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;
  const auto features = static_cast<Eigen::Index>(inputs.features());
  const auto outputs = static_cast<Eigen::Index>(targets.features());
  Eigen::MatrixXd moments = Eigen::MatrixXd::Zero(features + 1 + outputs, features + 1);
  Eigen::VectorXd values = Eigen::VectorXd::Ones(moments.rows());
  for (std::size_t pattern = 0; pattern < inputs.count(); ++pattern) {
    for (Eigen::Index i = 0; i < features; ++i) values[i] = inputs(pattern, i);
    for (Eigen::Index i = 0; i < outputs; ++i) values[features + 1 + i] = targets(pattern, i);
    // The product of two floats is exact in float64, whether or not it is fused with the sum.
    for (Eigen::Index i = 0; i <= features; ++i) moments.col(i) += values[i] * values;
  }
  const Matrix exact = moments.cast<long double>();
  Matrix normal = exact.topRows(features + 1);
  // A slight ridge decides between inputs that say the same.
  normal.diagonal().array() += 1e-8L * static_cast<long double>(inputs.count());
  const Eigen::LDLT<Matrix> factors(normal);
  for (Eigen::Index output = 0; output < outputs; ++output) {
    using Vector = Eigen::Matrix<long double, Eigen::Dynamic, 1>;
    const Vector weights = factors.solve(Vector(exact.row(features + 1 + output).transpose()));
    for (const long double weight : weights) network.weights.push_back(static_cast<float>(weight));
  }
  return network;
}

}  // namespace evoterra::nn
