#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "evoterra/terrain/mask.hpp"

namespace evoterra::terrain {

/// Whether cells touch by their sides alone, or by their corners too.
enum class Neighbours { four, eight };

/// Finds the connected areas of a mask's set cells, by union-find on the runs of each row. It keeps
/// its memory between calls, so a loop soon allocates nothing. Use one for each thread.
class AreaFinder {
 public:
  /// The number of cells in the largest area; 0 if no cell is set.
  std::size_t largest(const Mask& mask, Neighbours neighbours = Neighbours::four);

  /// The largest area alone. Of equal ones, it is the first in the order of the rows.
  Mask largest_mask(const Mask& mask, Neighbours neighbours = Neighbours::four);

 private:
  /// Numbers the runs in the order of the rows and joins them. Returns how many there are.
  std::uint32_t join_runs(const Mask& mask, Neighbours neighbours);

  std::vector<std::uint32_t> parents_;
  std::vector<std::uint32_t> cells_;
};

/// Frade et al.'s score, |N/C − N/⌈area·N⌉|, for C `accessible_cells` among N `cells`. It is 0 when
/// the share `area` of the cells is accessible, and infinite when none is.
double accessibility_score(std::size_t accessible_cells, std::size_t cells, double area);

}  // namespace evoterra::terrain
