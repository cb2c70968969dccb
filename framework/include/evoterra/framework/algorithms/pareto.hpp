// Scores with several objectives, all minimised. A score whose fitness or any of whose objectives
// is not finite, or that has a violation that counts, is on no front. The others must have the same
// number of objectives, at least one, or InputError is thrown.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "evoterra/framework/score.hpp"

namespace evoterra {

/// The indexes of the scores that nothing dominates, then of those that only they dominate, and so
/// on. Each front is sorted by its objectives.
std::vector<std::vector<std::size_t>> pareto_fronts(std::span<const Score> scores);

/// The indexes of the scores that are on no front, from the least violation to the greatest.
std::vector<std::size_t> outside_fronts(std::span<const Score> scores);

/// All indexes, by front, and within a front from the least crowded to the most.
std::vector<std::size_t> crowded_order(std::span<const Score> scores);

struct Hypervolume {
  double volume = 0;
  double standard_error = 0;  ///< 0 if the volume is exact.
};

/// The volume that `points` dominate, up to `reference`. It is exact for up to three objectives,
/// and beyond while that is quick; otherwise it is estimated from a fixed sample.
Hypervolume hypervolume(std::span<const std::vector<double>> points,
                        std::span<const double> reference);

}  // namespace evoterra
