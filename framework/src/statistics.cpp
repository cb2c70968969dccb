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

Statistics summarise(std::span<const Sample> samples) {
  // Exact, and small enough that no sum of finite scores overflows.
  constexpr double scale = 0x1p-32;
  Statistics result;
  double fitness_sum = 0;
  double size_sum = 0;
  for (const Sample& sample : samples) {
    size_sum += static_cast<double>(sample.size);
    if (std::isfinite(sample.fitness)) {
      result.best_fitness = std::min(result.best_fitness, sample.fitness);
      fitness_sum += sample.fitness * scale;
    } else {
      ++result.not_finite;
    }
  }
  const auto count = static_cast<double>(samples.size());
  const double finite = count - static_cast<double>(result.not_finite);
  // Rounding could put the mean of equal scores below their best.
  result.mean_fitness = finite > 0 ? std::max(fitness_sum / finite / scale, result.best_fitness)
                                   : std::numeric_limits<double>::quiet_NaN();
  result.mean_size = size_sum / count;
  result.diversity = static_cast<double>(count_different(samples)) / count;
  return result;
}

}  // namespace evoterra::detail
