#include "evoterra/framework/statistics.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace evoterra::detail {
namespace {

/// Open addressing: sorting the fingerprints would cost more than breeding simple genomes does.
std::size_t count_different(std::span<const Sample> samples) {
  std::vector<const Sample*> table(std::bit_ceil(4 * samples.size()));
  const std::size_t mask = table.size() - 1;
  std::size_t count = 0;
  for (const Sample& sample : samples) {
    std::size_t slot = mix(sample.fingerprint) & mask;
    while (table[slot] && table[slot]->fingerprint != sample.fingerprint) slot = (slot + 1) & mask;
    count += table[slot] == nullptr ? 1 : 0;
    table[slot] = &sample;
  }
  return count;
}

}  // namespace

Statistics summarise(std::span<const Sample> samples, bool has_constraints) {
  // Exact, and small enough that no sum of finite scores overflows.
  constexpr double scale = 0x1p-32;
  Statistics result;
  double fitness_sum = 0;
  double size_sum = 0;
  double valid = 0;
  for (const Sample& sample : samples) {
    size_sum += static_cast<double>(sample.size);
    if (!std::isfinite(sample.fitness)) {
      ++result.not_finite;
    } else if (sample.is_feasible) {
      result.best_fitness = std::min(result.best_fitness, sample.fitness);
      fitness_sum += sample.fitness * scale;
      ++valid;
    }
  }
  const auto count = static_cast<double>(samples.size());
  // Rounding could put the mean of equal scores below their best.
  result.mean_fitness = valid > 0 ? std::max(fitness_sum / valid / scale, result.best_fitness)
                                  : std::numeric_limits<double>::quiet_NaN();
  result.mean_size = size_sum / count;
  result.diversity = static_cast<double>(count_different(samples)) / count;
  if (has_constraints) result.metrics.push_back({"feasible_share", valid / count});
  return result;
}

}  // namespace evoterra::detail
