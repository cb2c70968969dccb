#pragma once

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

namespace evoterra::ga {

/// For each cell of an archive, the fitness that a sample must beat to count as an improvement.
class Thresholds {
 public:
  struct Sample {
    std::uint64_t cell = 0;
    double fitness = 0;
  };

  static auto fields(auto& self) { return std::tie(self.cells_, self.values_); }

  /// By how much each sample beats its cell's threshold, which starts at `floor`. A sample that
  /// does moves the threshold by the share `rate` of that, before the next is taken.
  std::vector<double> anneal(std::span<const Sample> samples, double floor, double rate);

 private:
  std::vector<std::uint64_t> cells_;  ///< Sorted; those that have had a sample.
  std::vector<double> values_;
};

}  // namespace evoterra::ga
