#pragma once

#include <Eigen/Core>
#include <vector>

#include "evoterra/nn/network.hpp"

namespace evoterra::nn {

/// A network as Eigen matrices in float64, with its reset and its scalings applied: for data that
/// is in matrices already, or that needs the precision. Its last bits depend on Eigen's build, so
/// scores come from `Evaluator`.
class Dense {
 public:
  explicit Dense(const Network& network);

  /// A column is a pattern. The result lasts until the next call, and its memory serves again for
  /// batches of the same size.
  const Eigen::MatrixXd& operator()(const Eigen::Ref<const Eigen::MatrixXd>& inputs);

 private:
  struct Layer {
    Eigen::MatrixXd weights;  ///< A row for each neuron.
    Eigen::VectorXd biases;
    Eigen::MatrixXd activations;
  };

  std::vector<Layer> layers_;
};

}  // namespace evoterra::nn
