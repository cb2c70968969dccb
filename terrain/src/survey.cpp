#include "evoterra/terrain/survey.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/framework/error.hpp"
#include "evoterra/terrain/areas.hpp"
#include "evoterra/terrain/erosion.hpp"
#include "evoterra/terrain/ground.hpp"
#include "flat_kernel.hpp"

namespace evoterra::terrain {
namespace {

/// Of the numbers that are not NaN.
struct Tally {
  /// Adds shares of the total, whose sum cannot overflow.
  void add(double value) {
    if (std::isnan(value)) return;
    ++count;
    shares += value * share;
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }

  void add(const Tally& other) {
    count += other.count;
    shares += other.shares;
    lowest = std::min(lowest, other.lowest);
    highest = std::max(highest, other.highest);
  }

  double mean() const {
    return std::clamp(shares / static_cast<double>(count) / share, lowest, highest);
  }

  static constexpr double share = 0x1p-29;  // Less than 1 / max_cells.
  std::size_t count = 0;
  double shares = 0;
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
};

struct RowSurvey {
  Tally heights;
  Tally slopes;
};

/// Also marks the row's flat cells, by the very test that scores a terrain program.
RowSurvey survey_row(GridSpan<double> heights, std::size_t row, Spacing spacing,
                     double max_slope_percent, Mask& flat) {
  const SobelRows<double> rows(heights, row);
  const FlatTest<double> test = flat_test_for<double>(spacing, max_slope_percent);
  const bool is_inner_row = row > 0 && row + 1 < heights.rows;
  const Spacing percent{12.5 / spacing.x, 12.5 / spacing.y};
  RowSurvey found;
  for (std::size_t column = 0; column < heights.columns; ++column) {
    if (std::isnan(rows.middle[column])) continue;
    found.heights.add(rows.middle[column]);
    const Rise<double> rise = rows.rise(column);  // NaN beside a cell with no data.
    const std::uint64_t is_flat = test.square(rise) < test.limit ? 1 : 0;
    flat.words(row)[column / 64] |= is_flat << (column % 64);
    if (is_inner_row && column > 0 && column + 1 < heights.columns) {
      found.slopes.add(length_of(rise.x * percent.x, rise.y * percent.y));
    }
  }
  return found;
}

void refuse_infinity(const HeightMap& heights) {
  const auto cells = heights.cells();
  const std::size_t cell =
      std::ranges::find_if(cells, [](double height) { return std::isinf(height); }) - cells.begin();
  throw InputError(fmt::format("the height at row {}, column {} is infinite",
                               cell / heights.columns(), cell % heights.columns()));
}

}  // namespace

Survey survey(const Raster& raster, double max_slope_percent, const Team& team) {
  const HeightMap& heights = raster.heights;
  const GroundSpacing spacing(raster);
  Survey result;
  Mask flat(heights.rows(), heights.columns());
  std::vector<RowSurvey> rows(heights.rows());
  team.for_each(rows.size() + 1, [&](std::size_t job) {
    if (job == 0) {  // The longest job goes first.
      result.erosion_score = erosion_score(heights);
    } else {
      rows[job - 1] = survey_row(heights, job - 1, spacing(job - 1), max_slope_percent, flat);
    }
  });
  RowSurvey whole;
  for (const RowSurvey& row : rows) {
    whole.heights.add(row.heights);
    whole.slopes.add(row.slopes);
  }

  result.cells_with_data = whole.heights.count;
  if (whole.heights.count > 0) {
    if (std::isinf(whole.heights.lowest) || std::isinf(whole.heights.highest)) {
      refuse_infinity(heights);
    }
    result.range = {whole.heights.lowest, whole.heights.highest};
    result.mean = whole.heights.mean();
  }
  result.cells_with_slope = whole.slopes.count;
  if (whole.slopes.count > 0) {
    result.mean_slope_percent = whole.slopes.mean();
    result.max_slope_percent = whole.slopes.highest;
  }
  result.accessible_cells = AreaFinder().largest(flat);
  return result;
}

}  // namespace evoterra::terrain
