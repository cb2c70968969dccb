// What the water automaton shares with the networks that imitate it.
#pragma once

#include <cstddef>

#include "evoterra/terrain/erosion.hpp"

namespace evoterra::terrain::detail {

/// The row or column that stands for `index` + `step`, which may lie outside. Beyond a closed
/// border lies a mirror image, so there is no difference in height and nothing flows.
inline std::size_t beside(std::size_t index, std::ptrdiff_t step, std::size_t count,
                          Border border) {
  const auto place = static_cast<std::ptrdiff_t>(index) + step;
  const auto size = static_cast<std::ptrdiff_t>(count);
  if (place >= 0 && place < size) return place;
  const std::ptrdiff_t period = border == Border::wrap ? size : 2 * size;
  const std::ptrdiff_t phase = (place % period + period) % period;
  return phase < size ? phase : period - 1 - phase;
}

/// Throws InputError unless the three grids have one size.
void check_sizes(const ErosionState& state);

}  // namespace evoterra::terrain::detail
