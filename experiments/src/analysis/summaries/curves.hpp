// How the runs of a case went: the quartiles of a quantity over time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/samples.hpp"

namespace evoterra::detail {

inline constexpr std::size_t max_curve_runs = 1000;

enum class CurveClock : std::uint8_t { generation, evaluations };

using Quartiles = std::array<double, 3>;

struct Curves {
  CurveClock clock = CurveClock::generation;
  std::vector<std::int64_t> times;
  std::vector<std::vector<Quartiles>>
      quartiles;  ///< By quantity and time. NaN where none is known.
};

/// best_fitness, which is the best so far; mean_size, diversity and mean_fitness; and the metrics
/// of generations.
std::vector<std::string> curve_quantities(const Results& results);

/// Up to `limit` of the times that the longest run has recorded.
std::vector<std::int64_t> recorded_times(const CaseRuns& runs, CurveClock clock, std::size_t limit);

/// Fills in the quartiles of each of `curves`, at its times. `quantities` are places in
/// `curve_quantities`. A run that has ended keeps its last value, and islands are averaged.
void fill_curves(const CaseRuns& runs, std::span<const std::size_t> quantities,
                 std::span<Curves> curves);

}  // namespace evoterra::detail
