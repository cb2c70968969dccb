#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "evoterra/framework/detail/genome.hpp"
#include "evoterra/framework/population.hpp"

namespace evoterra {

/// A population in a few numbers.
struct Statistics {
  double best_fitness = worst_fitness;
  double mean_fitness = 0;      ///< Of the finite, feasible scores; NaN if there is none.
  std::int64_t not_finite = 0;  ///< How many scores are not finite.
  double mean_size = 0;
  double diversity = 0;         ///< The number of different genomes over the number of individuals.
  std::vector<Metric> metrics;  ///< The algorithm's own, and `feasible_share` under constraints.
};

namespace detail {

struct Sample {
  double fitness;
  std::uint64_t size;
  std::uint64_t fingerprint;
  bool is_feasible = true;
};

template <class Genome>
Sample sample_of(const Individual<Genome>& one) {
  return {ScoreOrder::number(one.score), one.score.size, fingerprint(one),
          ScoreOrder::is_feasible(one.score)};
}

Statistics summarise(std::span<const Sample> samples, bool has_constraints = false);

}  // namespace detail

template <class Genome>
Statistics statistics_of(const Population<Genome>& population) {
  std::vector<detail::Sample> samples;
  samples.reserve(population.size());
  for (const auto& one : population) {
    samples.push_back(detail::sample_of(one));
  }
  return detail::summarise(samples);
}

}  // namespace evoterra
