#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <tuple>
#include <vector>

#include "evoterra/framework/findings.hpp"

namespace evoterra {

/// The engine turns every fitness that is not finite into this one, so that none can win.
inline constexpr double worst_fitness = std::numeric_limits<double>::infinity();

/// What a problem says of a genome. Lower is better. Most problems give the fitness alone.
struct Score {
  double fitness = worst_fitness;
  std::vector<double> objectives;   ///< For algorithms with several objectives.
  std::vector<double> errors;       ///< One for each test case, for lexicase selection.
  std::vector<double> descriptors;  ///< How the genome behaves, for archives of diverse genomes.
  std::uint64_t size = 0;           ///< The genome's size. The engine fills it in.
  std::vector<Metric> metrics;      ///< Those of the best genome go into the results.
  bool failed = false;              ///< An attempt to evaluate the genome failed.
  bool recovered = false;           ///< A later attempt then succeeded.

  friend bool operator<(const Score& a, const Score& b) { return a.fitness < b.fitness; }
  friend bool operator==(const Score&, const Score&) = default;

  static auto fields(auto& self) {
    return std::tie(self.fitness, self.objectives, self.errors, self.descriptors, self.size,
                    self.metrics, self.failed, self.recovered);
  }
};

/// The indexes of the `count` best scores, best first. Of equal scores the earlier is the better.
std::vector<std::size_t> best_of(std::span<const Score> scores, std::size_t count);

/// The indexes of the `count` worst scores, worst first.
std::vector<std::size_t> worst_of(std::span<const Score> scores, std::size_t count);

}  // namespace evoterra
