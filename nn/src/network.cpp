#include "evoterra/nn/network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "shape.hpp"

namespace evoterra::nn {
namespace {

void check_finite(std::string_view name, const std::vector<double>& numbers) {
  if (std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); })) return;
  throw std::invalid_argument(fmt::format("the network's {} must be finite", name));
}

void check_scaling(std::string_view side, const Scaling& scaling, std::size_t count) {
  if (scaling.mean.empty() && scaling.scale.empty()) return;
  if (scaling.mean.size() != count || scaling.scale.size() != count) {
    throw std::invalid_argument(
        fmt::format("a network with {0} {1}s needs {0} numbers in {1}_mean and in {1}_scale, "
                    "not {2} and {3}",
                    count, side, scaling.mean.size(), scaling.scale.size()));
  }
  check_finite(fmt::format("{}_mean", side), scaling.mean);
  check_finite(fmt::format("{}_scale", side), scaling.scale);
}

}  // namespace

std::size_t weight_count(const Layers& layers) {
  if (layers.size() < 2 || std::ranges::count(layers, 0) > 0) {
    throw std::invalid_argument("a network's layers must be two or more sizes of at least 1");
  }
  double count = 0;  // No product of two sizes overflows it.
  for (std::size_t layer = 1; layer < layers.size(); ++layer) {
    count += (static_cast<double>(layers[layer - 1]) + 1) * static_cast<double>(layers[layer]);
  }
  if (count > max_weights) {
    throw std::invalid_argument(
        fmt::format("a network may have {} weights, and this one has {}", max_weights, count));
  }
  return static_cast<std::size_t>(count);
}

std::string shape_name(const Layers& layers) {
  std::string name;
  for (const std::size_t size : layers) name += (name.empty() ? "" : "-") + std::to_string(size);
  return name;
}

void check_weight_count(const Layers& layers, std::size_t weights) {
  if (weights == weight_count(layers)) return;
  throw std::invalid_argument(fmt::format("a network of the shape {} has {} weights, not {}",
                                          shape_name(layers), weight_count(layers), weights));
}

void Network::check() const {
  check_weight_count(layers, weights.size());
  check_finite("weights", weights);
  if (!std::isfinite(reset_below) || reset_below < 0) {
    throw std::invalid_argument("the network's reset_below must be finite and at least 0");
  }
  check_scaling("input", inputs, layers.front());
  check_scaling("output", outputs, layers.back());
  if (std::ranges::count(inputs.scale, 0.0) > 0) {
    throw std::invalid_argument("the network's input_scale must not hold a 0");
  }
  for (const auto& [name, numbers] : notes) {
    if (!is_note_name(name)) {
      throw std::invalid_argument(fmt::format(
          "a note's name is small letters, digits and _, with a dot inside, not \"{}\"", name));
    }
    check_finite(name, numbers);
  }
}

}  // namespace evoterra::nn
