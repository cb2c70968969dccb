// Multilayer perceptrons: sigmoid hidden layers and linear outputs. Whatever in this library is
// given a network of the wrong shape throws std::invalid_argument.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace evoterra::nn {

/// The number of inputs, the number of neurons in each hidden layer, and the number of outputs.
using Layers = std::vector<std::size_t>;

inline constexpr std::size_t max_weights = 1'000'000;

/// Biases included. Throws unless there are two or more layers, none of them empty, and at most
/// `max_weights` weights.
std::size_t weight_count(const Layers& layers);

/// Such as "15-10-3".
std::string shape_name(const Layers& layers);

/// A quantity x stands at the network as (x - mean) / scale. Empty lists stand for no scaling.
struct Scaling {
  std::vector<double> mean;
  std::vector<double> scale;

  bool operator==(const Scaling&) const = default;
};

struct Network {
  Layers layers;
  /// Layer by layer and neuron by neuron: a weight for each of the neuron's inputs, then its bias.
  std::vector<double> weights;
  double reset_below = 0;  ///< A weight of a smaller magnitude counts as 0.
  Scaling inputs;
  Scaling outputs;
  /// What else its user needs to keep with it. Each name has a dot, as in "erosion.stride".
  std::map<std::string, std::vector<double>> notes;

  /// Throws unless the parts fit each other and every number is finite.
  void check() const;

  bool operator==(const Network&) const = default;
};

}  // namespace evoterra::nn
