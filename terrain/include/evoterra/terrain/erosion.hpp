// Erosion by cellular automata, after Olsen, Realtime Procedural Terrain Generation. All cells
// update together, each with its four neighbours. The default constants suit heights in [0, 1].
// A height of NaN is a cell with no data: it stays so, and nothing flows into it or out of it.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <utility>

#include "evoterra/framework/team.hpp"
#include "evoterra/terrain/grid.hpp"

namespace evoterra::terrain {

/// Nothing crosses a closed border. What crosses a wrapping one comes in at the opposite side.
enum class Border { closed, wrap };

/// The rock (h), water (w) and floating sediment (m) of each cell, in grids of one size.
struct ErosionState {
  ErosionState() = default;

  /// Dry land.
  explicit ErosionState(HeightMap heights)
      : height(std::move(heights)),
        water(height.rows(), height.columns()),
        sediment(height.rows(), height.columns()) {}

  HeightMap height;
  Grid<double> water;
  Grid<double> sediment;

  bool operator==(const ErosionState&) const = default;
};

/// Rain falls, dissolves rock, carries it downhill, and evaporates. Each constant is from 0 to 1.
struct WaterErosion {
  double rain = 0.01;        ///< The water that each cell gains in a step.
  double solubility = 0.01;  ///< The rock that a unit of water dissolves in a step.
  double evaporation = 0.5;  ///< The share of the water that is lost in a step.
  double capacity = 0.01;    ///< The sediment that a unit of water keeps afloat.
  Border border = Border::closed;

  /// Throws InputError if a constant is out of its range.
  void check() const;

  /// Advances `state` in place. Steps taken in one call or in many give the same bits.
  void operator()(ErosionState& state, std::size_t steps = 1, const Team& team = {}) const;
};

/// Rock slides down wherever it stands more than `talus` above a neighbour.
struct ThermalErosion {
  std::optional<double> talus;  ///< By default 4 over the number of cells on the longer side.
  double rate = 0.5;            ///< The share of the excess that slides in a step, up to 0.5.
  Border border = Border::closed;

  /// Throws InputError if a constant is out of its range.
  void check() const;

  void operator()(HeightMap& heights, std::size_t steps = 1, const Team& team = {}) const;
};

/// Erodes heights of any unit: scales them to [0, 1], hands them to `erosion` as dry land, and
/// scales the change back. Returns the mean depth of the sediment still afloat, in the heights'
/// unit. Throws InputError if a height is infinite.
double erode(HeightMap& heights, const std::function<void(ErosionState&)>& erosion);

/// The standard deviation of the slope over its mean, where a cell's slope is its greatest
/// difference in height from a neighbour. Plains with a few cliffs score high, and a level map 0.
/// A NaN stands for a cell with no data, and is left out.
double erosion_score(GridSpan<double> heights, Border border = Border::closed);

}  // namespace evoterra::terrain
