// The water automaton's four phases, in one pass over memory. Three rows are in work at a time:
// rain falls on the first, the one above it sheds water, and the one above that gathers it.
#pragma once

#include <array>
#include <limits>

#include "evoterra/terrain/erosion.hpp"
#include "lanes.hpp"

namespace evoterra::terrain {

/// One row of the state, and what its neighbours need to know of it. The last three arrays have one
/// more cell at each end.
struct WaterRow {
  double* height;
  double* water;
  double* sediment;
  double* level;          ///< Height plus water, before any flows.
  double* water_flow;     ///< The water that leaves for a neighbour, for each unit of drop to it.
  double* sediment_flow;  ///< Likewise.
};

template <std::size_t Bytes>
struct WaterPhases {
  using L = Lanes<double, Bytes>;
  using Vector = typename L::Vector;

  /// Phases 1 and 2.
  void rain_and_dissolve(const WaterRow& row, std::size_t at) const {
    const Vector water = L::load(row.water + at) + constants.rain;
    const Vector dissolved = constants.solubility * water;
    const Vector height = L::load(row.height + at) - dissolved;
    L::store(row.sediment + at, L::load(row.sediment + at) + dissolved);
    L::store(row.height + at, height);
    L::store(row.water + at, water);
    L::store(row.level + at, height + water);
  }

  /// Phase 3, as seen from the cell that water leaves.
  void shed(const WaterRow& above, const WaterRow& row, const WaterRow& below,
            std::size_t at) const {
    const Vector level = L::load(row.level + at);
    const Vector water = L::load(row.water + at);
    const Vector sediment = L::load(row.sediment + at);
    Vector sharers = Vector{} + 1;
    const auto drop_to = [&](const double* neighbour) {
      const Vector other = L::load(neighbour + at);
      sharers = other < level ? sharers + 1 : sharers;
      return L::max(level - other, Vector{});
    };
    const Vector drops = (drop_to(row.level - 1) + drop_to(row.level + 1)) +
                         (drop_to(above.level) + drop_to(below.level));
    // min(w, D / (n + 1)) is w · D / max(D, w · (n + 1)), which needs one division for both flows.
    constexpr double never_zero = std::numeric_limits<double>::min();
    const Vector share = 1 / L::max(L::max(drops, water * sharers), Vector{} + never_zero);
    const Vector kept = 1 - share * drops;
    L::store(row.water_flow + at, water * share);
    L::store(row.sediment_flow + at, sediment * share);
    L::store(row.water + at, water * kept);
    L::store(row.sediment + at, sediment * kept);
  }

  /// Phase 3, as seen from the cell that water reaches, and phase 4.
  void gather_and_evaporate(const WaterRow& above, const WaterRow& row, const WaterRow& below,
                            std::size_t at) const {
    const Vector level = L::load(row.level + at);
    const auto drop_from = [&](const double* neighbour) {
      return L::max(L::load(neighbour + at) - level, Vector{});
    };
    const Vector left = drop_from(row.level - 1);
    const Vector right = drop_from(row.level + 1);
    const Vector up = drop_from(above.level);
    const Vector down = drop_from(below.level);
    // Opposite sides are summed first, so a mirrored or turned terrain erodes to the same bits.
    const auto inflow = [&](double* WaterRow::*flow) {
      return (left * L::load(row.*flow + at - 1) + right * L::load(row.*flow + at + 1)) +
             (up * L::load(above.*flow + at) + down * L::load(below.*flow + at));
    };
    Vector water = L::load(row.water + at) + inflow(&WaterRow::water_flow);
    const Vector sediment = L::load(row.sediment + at) + inflow(&WaterRow::sediment_flow);
    water *= 1 - constants.evaporation;
    const Vector settled = L::max(sediment - constants.capacity * water, Vector{});
    L::store(row.height + at, L::load(row.height + at) + settled);
    L::store(row.water + at, water);
    L::store(row.sediment + at, sediment - settled);
  }

  /// `rows` runs from top to bottom: a row that is finished, and the three that are in work.
  void operator()(const std::array<WaterRow, 4>& rows, std::size_t at) const {
    rain_and_dissolve(rows[3], at);
    shed(rows[1], rows[2], rows[3], at);
    gather_and_evaporate(rows[0], rows[1], rows[2], at);
  }

  WaterErosion constants;
};

template <std::size_t Bytes>
[[gnu::flatten]] void advance_water_rows(WaterErosion constants, std::array<WaterRow, 4> rows,
                                         std::size_t columns) {
  constexpr std::size_t lanes = Bytes / sizeof(double);
  std::size_t at = 0;
  for (; at + lanes <= columns; at += lanes) WaterPhases<Bytes>{constants}(rows, at);
  for (; at < columns; ++at) WaterPhases<sizeof(double)>{constants}(rows, at);
}

extern template void advance_water_rows<wide_bytes>(WaterErosion, std::array<WaterRow, 4>,
                                                    std::size_t);

}  // namespace evoterra::terrain
