#include "rasters/cells.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "evoterra/framework/error.hpp"

namespace evoterra::terrain {
namespace {

template <class IsBad>
std::optional<std::string> describe_bad(GridSpan<double> heights, IsBad is_bad) {
  const double* end = heights.cells + heights.size();
  const double* first = std::find_if(heights.cells, end, is_bad);
  if (first == end) return std::nullopt;
  const auto cell = static_cast<std::size_t>(first - heights.cells);
  return fmt::format("the height at row {}, column {} is {} (not finite: {} of {} cells)",
                     cell / heights.columns, cell % heights.columns,
                     std::isnan(*first) ? "NaN" : "infinite", std::count_if(first, end, is_bad),
                     heights.size());
}

bool is_class(double cell) { return cell == std::floor(cell) && std::abs(cell) < 0x1p31; }

}  // namespace

std::optional<std::string> describe_non_finite(GridSpan<double> heights) {
  return describe_bad(heights, [](double height) { return !std::isfinite(height); });
}

std::optional<std::string> describe_invalid(const Raster& raster) {
  if (!raster.no_data) return describe_non_finite(raster.heights);
  return describe_bad(raster.heights, [](double height) { return std::isinf(height); });
}

bool has_gaps(const HeightMap& heights) {
  return std::ranges::any_of(heights.cells(), [](double height) { return std::isnan(height); });
}

double free_marker(const Raster& raster) {
  const auto is_free = [&](double marker) {
    return std::ranges::none_of(raster.heights.cells(),
                                [&](double height) { return is_marker(height, marker); });
  };
  const double own = raster.no_data.value_or(usual_marker);
  if (std::isfinite(own) && (!raster.classes || is_class(own)) && is_free(own)) return own;
  double marker = usual_marker;
  while (!is_free(marker)) --marker;
  return marker;
}

void check_storable(const Raster& raster) {
  if (const auto fault = describe_invalid(raster)) {
    throw InputError(*fault + "; this format cannot hold that, and .npy can");
  }
}

void check_classes(const HeightMap& cells) {
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const double value = cells.cells()[cell];
    if (std::isnan(value) || is_class(value)) continue;
    throw InputError(
        fmt::format("the cell at row {}, column {} is {}, and a class is a 32-bit whole number",
                    cell / cells.columns(), cell % cells.columns(), value));
  }
}

}  // namespace evoterra::terrain
