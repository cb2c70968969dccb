// Shares the water automaton among threads, in bands of rows. water_kernel.hpp holds its rules.

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "border.hpp"
#include "evoterra/framework/error.hpp"
#include "water_kernel.hpp"

namespace evoterra::terrain {
namespace {

/// Rows of the state that one thread advances in place. A cell's next state depends on cells up to
/// two away, so a band works on copies of the two rows beyond each of its ends.
class WaterBand {
 public:
  WaterBand(ErosionState& state, std::size_t first, std::size_t rows)
      : state_(state),
        first_(first),
        rows_(static_cast<std::ptrdiff_t>(rows)),
        columns_(state.height.columns()),
        margins_(4 * 3, whole_lines(columns_)),
        recent_(4 * 3, whole_lines(columns_) + 2 * cache_line) {}

  void copy_margins(Border border) {
    for (const std::ptrdiff_t index : {std::ptrdiff_t{-2}, std::ptrdiff_t{-1}, rows_, rows_ + 1}) {
      const std::size_t source = beside(first_, index, state_.height.rows(), border);
      const WaterRow margin = row(index);
      std::copy_n(state_.height.row(source), columns_, margin.height);
      std::copy_n(state_.water.row(source), columns_, margin.water);
      std::copy_n(state_.sediment.row(source), columns_, margin.sediment);
    }
  }

  void advance(const WaterErosion& constants) {
    auto* advance_rows =
        has_wide_vectors() ? advance_water_rows<wide_bytes> : advance_water_rows<usual_bytes>;
    // Until the first rows have come through, the later phases work on the outer margin, to no end.
    std::array<WaterRow, 4> rows{row(-5), row(-4), row(-3)};
    for (std::ptrdiff_t index = -2; index < rows_ + 2; ++index) {
      rows[3] = row(index);
      advance_rows(constants, rows, columns_);
      for (double* cells : {rows[3].level, rows[2].water_flow, rows[2].sediment_flow}) {
        cells[-1] = cells[beside(0, -1, columns_, constants.border)];
        cells[columns_] = cells[beside(columns_ - 1, 1, columns_, constants.border)];
      }
      rows = {rows[1], rows[2], rows[3]};
    }
  }

 private:
  static constexpr std::size_t cache_line = 8;  // In cells.

  static std::size_t whole_lines(std::size_t cells) {
    return (cells + cache_line - 1) / cache_line * cache_line;
  }

  /// `index` counts from the band's first row.
  WaterRow row(std::ptrdiff_t index) {
    const auto recent = [&](std::size_t array) {
      return recent_.row((index + 8) % 4 * 3 + array) + cache_line;
    };
    const auto cells = [&](Grid<double>& grid, std::size_t array) {
      if (index >= 0 && index < rows_) return grid.row(first_ + index);
      const std::size_t margin = index < -1 ? 0 : index == -1 ? 1 : 2 + index - rows_;
      return margins_.row(margin * 3 + array);
    };
    return {cells(state_.height, 0),
            cells(state_.water, 1),
            cells(state_.sediment, 2),
            recent(0),
            recent(1),
            recent(2)};
  }

  ErosionState& state_;
  std::size_t first_;
  std::ptrdiff_t rows_;
  std::size_t columns_;
  Grid<double> margins_;  ///< The state of four rows.
  Grid<double> recent_;   ///< The levels and flows of the last four rows.
};

void check_share(const char* name, double value) {
  if (value >= 0 && value <= 1) return;
  throw InputError(fmt::format("the {} must be from 0 to 1, not {}", name, value));
}

}  // namespace

void WaterErosion::check() const {
  check_share("rain", rain);
  check_share("solubility", solubility);
  check_share("evaporation", evaporation);
  check_share("capacity", capacity);
}

void WaterErosion::operator()(ErosionState& state, std::size_t steps, const Team& team) const {
  check();
  const std::size_t rows = state.height.rows();
  for (const Grid<double>* grid : {&state.water, &state.sediment}) {
    if (grid->rows() != rows || grid->columns() != state.height.columns()) {
      throw InputError("the water and the sediment must have the size of the heights");
    }
  }
  if (state.height.size() == 0) return;

  // The margins cost four more rows for each band. The bands have no effect on the result.
  const std::size_t band_rows = std::clamp<std::size_t>(rows / 8, 64, 128);
  std::vector<WaterBand> bands;
  for (std::size_t first = 0; first < rows; first += band_rows) {
    bands.emplace_back(state, first, std::min(band_rows, rows - first));
  }
  for (std::size_t step = 0; step < steps; ++step) {
    team.for_each(bands.size(), [&](std::size_t band) { bands[band].copy_margins(border); });
    team.for_each(bands.size(), [&](std::size_t band) { bands[band].advance(*this); });
  }
}

}  // namespace evoterra::terrain
