#pragma once

#include <optional>
#include <span>
#include <string>

#include "erosion_network/skill/test_set.hpp"
#include "erosion_network/training_set.hpp"
#include "evoterra/framework/artifact.hpp"
#include "evoterra/framework/metric.hpp"
#include "evoterra/nn/reset.hpp"

namespace evoterra::fitness {

/// The erosion_network problem, in terms of weights: all of it that no encoding changes.
class NetworkTrainer {
 public:
  using Weights = std::span<const double>;

  void declare(Settings& settings);
  void prepare();

  std::size_t weight_count() const { return nn::weight_count(layers_); }
  const nn::WeightReset& reset() const { return reset_; }

  const TrainingPatterns& patterns() const { return prepared_->training.patterns; }
  /// How many of the patterns a generation is scored on, if not all.
  std::optional<std::size_t> sample() const { return sample_; }
  TrainingPatterns draw(std::uint64_t seed) const;
  double error(Weights weights, const TrainingPatterns& patterns) const;

  nn::Network network(Weights weights) const;
  /// Gives the weights in a network's text, and nothing for another text. It throws InputError if
  /// the network is not of this problem's kind.
  using Reader = std::function<std::optional<std::vector<double>>(std::string_view)>;
  Reader reader() const;

  std::vector<Metric> metrics(Weights weights) const;
  std::vector<Artifact> artifacts(Weights weights) const;

 private:
  struct Prepared {
    TrainingSet training;
    TestSet validation;
    TestSet test;
    double validation_linear_error = 0;
    double test_linear_error = 0;
    double linear_skill = 0;
    double blur_skill = 0;
    double extrapolation_skill = 0;
  };

  DataSettings data_;
  nn::Layers layers_;
  nn::WeightReset reset_;
  std::optional<std::size_t> sample_;
  std::optional<Prepared> prepared_;
};

}  // namespace evoterra::fitness
