// The arithmetic on the samples of a noisy score, and what the end of a run adds to its metrics.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "evoterra/framework/score.hpp"
#include "evoterra/framework/stop.hpp"

namespace evoterra::detail {

/// The mean of scores, number by number. One sample that is not finite spoils the mean. A metric is
/// averaged over the samples that have it.
class MeanScore {
 public:
  void add(const Score& sample);
  Score mean() const;

 private:
  Score sum_;
  std::size_t count_ = 0;
  std::vector<std::size_t> metric_counts_;
};

/// Sets the metrics fresh_fitness and fresh_standard_error.
void note_fresh_samples(Score& best, std::span<const double> samples);

/// Sets the metrics failures and recovered_failures.
void note_failures(Score& best, const Progress& progress);

}  // namespace evoterra::detail
