// A run's front or archive, as it is drawn.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "evoterra/experiments/detail/rows.hpp"

namespace evoterra::detail {

/// The objectives of up to 500 members, evenly spread. All have as many as the first.
std::vector<std::vector<double>> front_points(std::span<const Member> members);

/// The range of one descriptor, and its cells: those of the algorithm, but at most 128.
struct ArchiveAxis {
  double low = 0, high = 1;
  std::size_t cells = 1;
};

struct PlacedElite {
  std::vector<std::size_t> cell;  ///< Along each axis.
  double fitness = 0;
};

struct ArchiveGrid {
  std::vector<ArchiveAxis> axes;
  std::vector<PlacedElite> elites;  ///< Those whose numbers are all finite.
};

ArchiveGrid archive_grid(const CaseRow& about, std::span<const Member> members);

}  // namespace evoterra::detail
