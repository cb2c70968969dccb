#include "evoterra/terrain/ground.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "evoterra/framework/error.hpp"
#include "evoterra/framework/math.hpp"
#include "evoterra/terrain/detail/height_rows.hpp"
#include "rasters/words.hpp"

namespace evoterra::terrain {
namespace {

enum class CellUnit { unknown, degrees, length };

/// Reads well-known text of versions 1 and 2, ArcInfo's "Projection GEOGRAPHIC", and PROJ strings.
CellUnit cell_unit_of(const std::string& projection) {
  const std::string text = lower_case(projection);
  const auto has = [&](auto... words) { return ((text.find(words) != std::string::npos) || ...); };
  if (has("projcs", "projcrs", "projectedcrs")) return CellUnit::length;
  if (has("geogcs", "geogcrs", "cs[ellipsoidal", "geographic", "proj=longlat", "proj=latlon") ||
      text.ends_with("epsg:4326")) {
    return CellUnit::degrees;
  }
  return has("local_cs", "engcrs", "projection", "proj=") ? CellUnit::length : CellUnit::unknown;
}

/// `mean_step` is called only if it decides, as it takes a pass over the cells.
template <class MeanStep>
bool suggests_degrees(const Raster& raster, std::size_t rows, std::size_t columns,
                      MeanStep mean_step) {
  if (!raster.placement || cell_unit_of(raster.projection) != CellUnit::unknown) return false;
  const auto& [cell, west, north] = *raster.placement;
  const double east = west + cell.x * static_cast<double>(columns);
  const double south = north - cell.y * static_cast<double>(rows);
  const bool fits_globe = west >= -181 && east <= 361 && south >= -91 && north <= 91;
  // A render's first cell is by default at (0, 0), where the globe has open sea.
  const bool starts_at_origin = std::abs(west + cell.x / 2) + std::abs(north - cell.y / 2) < 1e-9;
  if (!fits_globe || starts_at_origin) return false;
  if (raster.classes) return cell.x < 0.01;
  // A degree is 100,000 metres, so even a plain would have slopes of over 1000 percent.
  return cell.x <= 0.5 && mean_step() > 10 * cell.x;
}

}  // namespace

bool is_in_degrees(const Raster& raster) {
  return raster.placement && cell_unit_of(raster.projection) == CellUnit::degrees;
}

bool looks_like_degrees(const Raster& raster) {
  return suggests_degrees(raster, raster.heights.rows(), raster.heights.columns(),
                          [&] { return HeightRows(raster.heights).mean_step(); });
}

bool looks_like_degrees(const Raster& raster, const HeightRows& heights) {
  return suggests_degrees(raster, heights.rows(), heights.columns(),
                          [&] { return heights.mean_step(); });
}

Spacing metres_at(Spacing degrees, double latitude) {
  constexpr double equator_radius = 6'378'137;
  constexpr double eccentricity_squared = 6.69437999014e-3;
  constexpr double radians = std::numbers::pi / 180;
  // At a pole, a cell keeps the width that it has halfway from there to its edge.
  const double angle = std::min(std::abs(latitude), 90 - degrees.y / 4) * radians;
  const double sine = math::sin(angle);
  const double squeeze = 1 - eccentricity_squared * sine * sine;
  const double across = equator_radius / std::sqrt(squeeze);
  const double along = across * (1 - eccentricity_squared) / squeeze;
  return {degrees.x * radians * across * math::cos(angle), degrees.y * radians * along};
}

GroundSpacing::GroundSpacing(const Raster& raster)
    : placement_(raster.placement.value_or(Placement{})), in_degrees_(is_in_degrees(raster)) {
  const double span = placement_.cell.y * static_cast<double>(raster.heights.rows());
  const double limit = 90 + placement_.cell.y;
  if (in_degrees_ && (placement_.north > limit || placement_.north - span < -limit)) {
    throw InputError(
        "the projection is in degrees, but the rows lie beyond a pole; give --cell-size");
  }
}

Spacing GroundSpacing::operator()(std::size_t row) const {
  if (!in_degrees_) return placement_.cell;
  return metres_at(placement_.cell,
                   placement_.north - (static_cast<double>(row) + 0.5) * placement_.cell.y);
}

}  // namespace evoterra::terrain
