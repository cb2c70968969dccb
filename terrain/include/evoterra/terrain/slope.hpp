// Slopes by the Sobel operator (Frade et al., equations 2 and 3). Border cells repeat the edge.
#pragma once

#include "evoterra/terrain/grid.hpp"
#include "evoterra/terrain/mask.hpp"

namespace evoterra::terrain {

/// The slope of each cell, in percent.
Grid<double> slope_percent(GridSpan<double> heights, Spacing spacing);

/// Makes `flat` the mask of the cells whose slope is below `max_slope_percent`. Returns false, with
/// no cell set, if a height is not finite. It allocates only if `flat` has to grow.
bool mark_flat(GridSpan<double> heights, Spacing spacing, double max_slope_percent, Mask& flat);
bool mark_flat(GridSpan<float> heights, Spacing spacing, double max_slope_percent, Mask& flat);

}  // namespace evoterra::terrain
