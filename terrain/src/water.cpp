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
        carried_(8, whole_lines(columns_) + 2 * cache_line) {}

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
    auto* make_pass =
        has_wide_vectors() ? make_water_pass<wide_bytes> : make_water_pass<usual_bytes>;
    const auto carried = [&](std::size_t array) { return carried_.row(array) + cache_line; };
    // The first four passes prime the arrays. What they finish lands in the margin, and is not
    // used.
    for (std::ptrdiff_t index = -4; index < rows_; ++index) {
      const std::size_t turn = (index + 4) % 2;
      double* level = carried(1 - turn);
      make_pass(constants,
                {.finishing = row(index),
                 .shedding = row(index + 1),
                 .levelling = row(index + 2),
                 .coming = row(index + 3),
                 .level = carried(turn),
                 .level_above = level,
                 .held = {carried(2), carried(3)},
                 .from_above = {carried(4 + turn), carried(6 + turn)}},
                columns_);
      level[-1] = level[beside(0, -1, columns_, constants.border)];
      level[columns_] = level[beside(columns_ - 1, 1, columns_, constants.border)];
    }
  }

 private:
  static constexpr std::size_t cache_line = 8;  // In cells.

  static std::size_t whole_lines(std::size_t cells) {
    return (cells + cache_line - 1) / cache_line * cache_line;
  }

  /// `index` counts from the band's first row. Beyond a margin lies its outer row again.
  WaterRow row(std::ptrdiff_t index) {
    if (index >= 0 && index < rows_) {
      const std::size_t own = first_ + index;
      return {state_.height.row(own), state_.water.row(own), state_.sediment.row(own)};
    }
    const std::size_t margin =
        std::clamp<std::ptrdiff_t>(2 + index - (index < 0 ? 0 : rows_), 0, 3);
    return {margins_.row(margin), margins_.row(4 + margin), margins_.row(8 + margin)};
  }

  ErosionState& state_;
  std::size_t first_;
  std::ptrdiff_t rows_;
  std::size_t columns_;
  Grid<double> margins_;  ///< The state of four rows.
  Grid<double> carried_;  ///< The arrays that one pass leaves for the next.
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
