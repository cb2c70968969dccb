#include "evoterra/nn/dense.hpp"

#include <stdexcept>

#include "evoterra/nn/reset.hpp"

namespace evoterra::nn {

Dense::Dense(const Network& network) {
  network.check();
  auto stored = network.weights.begin();
  const auto next_weight = [&] { return after_reset(*stored++, network.reset_below); };
  for (std::size_t i = 1; i < network.layers.size(); ++i) {
    const auto neurons = static_cast<Eigen::Index>(network.layers[i]);
    Layer layer{Eigen::MatrixXd(neurons, network.layers[i - 1]), Eigen::VectorXd(neurons), {}};
    for (Eigen::Index neuron = 0; neuron < neurons; ++neuron) {
      for (double& weight : layer.weights.row(neuron)) weight = next_weight();
      layer.biases[neuron] = next_weight();
    }
    layers_.push_back(std::move(layer));
  }

  // The scalings are linear, so they become part of the first and the last layer.
  Layer& first = layers_.front();
  for (Eigen::Index i = 0; i < std::ssize(network.inputs.mean); ++i) {
    first.weights.col(i) /= network.inputs.scale[i];
    first.biases -= first.weights.col(i) * network.inputs.mean[i];
  }
  Layer& last = layers_.back();
  for (Eigen::Index i = 0; i < std::ssize(network.outputs.mean); ++i) {
    last.weights.row(i) *= network.outputs.scale[i];
    last.biases[i] = last.biases[i] * network.outputs.scale[i] + network.outputs.mean[i];
  }
}

const Eigen::MatrixXd& Dense::operator()(const Eigen::Ref<const Eigen::MatrixXd>& inputs) {
  if (inputs.rows() != layers_.front().weights.cols()) {
    throw std::invalid_argument(
        "the network has " + std::to_string(layers_.front().weights.cols()) +
        " inputs, but the matrix has " + std::to_string(inputs.rows()) + " rows");
  }
  using Source = Eigen::Ref<const Eigen::MatrixXd>;
  for (std::size_t i = 0; i < layers_.size(); ++i) {
    Layer& layer = layers_[i];
    const Source source = i == 0 ? Source(inputs) : Source(layers_[i - 1].activations);
    layer.activations.resize(layer.weights.rows(), inputs.cols());
    // For so few columns at a time, Eigen keeps a product's workspace on the stack.
    constexpr Eigen::Index block = 32;
    for (Eigen::Index start = 0; start < inputs.cols(); start += block) {
      const Eigen::Index width = std::min(block, inputs.cols() - start);
      layer.activations.middleCols(start, width).noalias() =
          layer.weights * source.middleCols(start, width);
    }
    layer.activations.colwise() += layer.biases;
    if (i + 1 < layers_.size()) {
      layer.activations = (1 + (-layer.activations.array()).exp()).inverse();
    }
  }
  return layers_.back().activations;
}

}  // namespace evoterra::nn
