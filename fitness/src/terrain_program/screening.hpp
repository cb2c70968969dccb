#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>

#include "evoterra/framework/settings.hpp"
#include "evoterra/terrain/view.hpp"

namespace evoterra::fitness {

/// A program is rated on a coarse grid first, and on the full one only if it does well there. The
/// bar is fixed, so a program's score does not depend on those that are scored with it.
struct Screening {
  std::size_t size = 0;
  double exact_up_to = 0.1;

  bool is_on() const { return size > 0; }

  void declare(Settings& settings, const terrain::View& grid) {
    constexpr std::size_t least = 3;
    const std::size_t side = std::max(grid.rows, grid.columns);
    settings.add("size", size, between(0, 65536),
                 "The longer side of the coarse grid; 0 for no screening");
    settings.check(size == 0 || (size >= least && size < side), "size",
                   fmt::format("must be at least {} and less than the grid's longer side ({}), or "
                               "0 for no screening, but is {}",
                               least, side, size));
    settings.add("exact_up_to", exact_up_to, anything(),
                 "A program with at most this fitness on the coarse grid is rated on the full one");
  }
};

}  // namespace evoterra::fitness
