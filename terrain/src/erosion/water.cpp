// Shares the water automaton among threads, in bands of rows. kernels/water.cpp holds its rules.

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <vector>

#include "erosion/border.hpp"
#include "evoterra/io/error.hpp"
#include "kernels/water.hpp"

namespace evoterra::terrain {
namespace {

/// Rows of the state that one thread advances in place, by up to `depth` steps in one sweep. A step
/// reaches two cells far, so a band works on copies of 2 · `depth` rows beyond each of its ends.
class WaterBand {
 public:
  WaterBand(ErosionState& state, std::size_t first, std::size_t rows, int depth)
      : state_(state),
        first_(first),
        rows_(static_cast<std::ptrdiff_t>(rows)),
        columns_(state.height.columns()),
        margin_(2 * depth),
        margins_(2 * margin_ * 3, whole_lines(columns_)) {}

  void copy_margins(Border border) {
    for (std::ptrdiff_t distance = 0; distance < margin_; ++distance) {
      for (const std::ptrdiff_t index : {-1 - distance, rows_ + distance}) {
        const std::size_t source = beside(first_, index, state_.height.rows(), border);
        const WaterRow copy = row(index);
        std::copy_n(state_.height.row(source), columns_, copy.height);
        std::copy_n(state_.water.row(source), columns_, copy.water);
        std::copy_n(state_.sediment.row(source), columns_, copy.sediment);
      }
    }
  }

  /// Each step follows two rows behind the one before, and so finds its rows in the cache.
  void advance(const WaterErosion& constants, int steps) {
    // For each step, the arrays that one pass leaves for the next. The padding keeps them from
    // lying nearly a multiple of 4 KiB apart, where a load waits for a store to another array.
    Grid<double> carried(steps * carried_arrays, whole_lines(columns_) + 7 * cache_line);
    // Four passes prime a step's arrays. What they finish lands in the margin, and is not used.
    constexpr std::ptrdiff_t priming = 4;
    const std::ptrdiff_t reach = 2 * (steps - 1);
    for (std::ptrdiff_t front = -reach - priming; front < rows_ + reach; ++front) {
      for (int step = 0; step < steps; ++step) {
        const std::ptrdiff_t index = front - 2 * step;
        if (index < -(reach - 2 * step) - priming) continue;
        WaterPass pass = pass_at(index, carried, step * carried_arrays);
        // Each step fetches a part of the next new row, so that memory is read all the time.
        const WaterRow next = row(front + 3);
        const std::size_t part = step * columns_ / steps;
        pass.prefetch = {next.height + part, next.water + part, next.sediment + part};
        pass.prefetch_parts = state_.height.size() > cached_cells ? steps : 0;
        run_pass(constants, pass);
      }
    }
  }

 private:
  static constexpr std::size_t cache_line = 8;  // In cells.
  static constexpr std::size_t carried_arrays = 8;
  /// A state up to this size stays in the last cache, and to fetch it ahead only costs time.
  static constexpr std::size_t cached_cells = 300'000;

  static std::size_t whole_lines(std::size_t cells) {
    return (cells + cache_line - 1) / cache_line * cache_line;
  }

  WaterPass pass_at(std::ptrdiff_t index, Grid<double>& carried, std::size_t first_array) {
    const auto array = [&](std::size_t i) { return carried.row(first_array + i) + cache_line; };
    const std::size_t parity = index & 1;
    return {.upper = row(index),
            .middle = row(index + 1),
            .lower = row(index + 2),
            .level = array(parity),
            .level_above = array(1 - parity),
            .retained = {array(2), array(3)},
            .from_above = {array(4 + parity), array(6 + parity)}};
  }

  void run_pass(const WaterErosion& constants, const WaterPass& pass) const {
    simd::kernels<WaterKernel>()(constants, pass, columns_);
    double* level = pass.level_above;
    level[-1] = level[beside(0, -1, columns_, constants.border)];
    level[columns_] = level[beside(columns_ - 1, 1, columns_, constants.border)];
  }

  /// `index` counts from the band's first row. Beyond a margin lies its outer row again.
  WaterRow row(std::ptrdiff_t index) {
    if (index >= 0 && index < rows_) {
      const std::size_t own = first_ + index;
      return {state_.height.row(own), state_.water.row(own), state_.sediment.row(own)};
    }
    const std::ptrdiff_t place = margin_ + (index < 0 ? index : index - rows_);
    const std::size_t copy = 3 * std::clamp<std::ptrdiff_t>(place, 0, 2 * margin_ - 1);
    return {margins_.row(copy), margins_.row(copy + 1), margins_.row(copy + 2)};
  }

  ErosionState& state_;
  std::size_t first_;
  std::ptrdiff_t rows_;
  std::size_t columns_;
  std::ptrdiff_t margin_;
  Grid<double> margins_;
};

/// The most columns for which the rows of four steps stay in the second-level cache.
std::size_t columns_for_four_steps() {
#ifdef _SC_LEVEL2_CACHE_SIZE
  static const long bytes = ::sysconf(_SC_LEVEL2_CACHE_SIZE);
  if (bytes > 0 && bytes < (1L << 20U)) return 512;
#endif
  return 2048;
}

void check_share(const char* name, double value) {
  if (value >= 0 && value <= 1) return;
  throw InputError(fmt::format("the {} must be from 0 to 1, not {}", name, value));
}

}  // namespace

void detail::check_sizes(const ErosionState& state) {
  for (const Grid<double>* grid : {&state.water, &state.sediment}) {
    if (grid->rows() != state.height.rows() || grid->columns() != state.height.columns()) {
      throw InputError("the water and the sediment must have the size of the heights");
    }
  }
}

void WaterErosion::check() const {
  check_share("rain", rain);
  check_share("solubility", solubility);
  check_share("evaporation", evaporation);
  check_share("capacity", capacity);
}

void WaterErosion::operator()(ErosionState& state, std::size_t steps, const Team& team) const {
  check();
  detail::check_sizes(state);
  if (state.height.size() == 0) return;

  // Bands and depth change the time alone. A deep sweep spares a large grid trips to memory. It
  // pays for that with wider margins, and its rows must fit in the cache.
  const std::size_t rows = state.height.rows();
  const std::size_t band_rows = std::clamp<std::size_t>(rows / 4, 128, 256);
  const bool is_narrow = state.height.columns() <= columns_for_four_steps();
  const std::size_t deepest = rows < 512 ? 1 : is_narrow ? 4 : 2;
  const int depth = static_cast<int>(std::clamp<std::size_t>(steps, 1, deepest));
  std::vector<WaterBand> bands;
  for (std::size_t first = 0; first < rows; first += band_rows) {
    bands.emplace_back(state, first, std::min(band_rows, rows - first), depth);
  }
  for (std::size_t done = 0; done < steps; done += depth) {
    const int now = static_cast<int>(std::min<std::size_t>(depth, steps - done));
    team.for_each(bands.size(), [&](std::size_t band) { bands[band].copy_margins(border); });
    team.for_each(bands.size(), [&](std::size_t band) { bands[band].advance(*this, now); });
  }
}

}  // namespace evoterra::terrain
