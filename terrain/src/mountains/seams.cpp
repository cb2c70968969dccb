#include "mountains/seams.hpp"

#include <algorithm>
#include <cmath>

namespace evoterra::terrain {
namespace {

void transpose_into(const HeightMap& from, HeightMap& to) {
  constexpr std::size_t block = 8;
  for (std::size_t top = 0; top < from.rows(); top += block) {
    const std::size_t bottom = std::min(top + block, from.rows());
    for (std::size_t column = 0; column < from.columns(); ++column) {
      for (std::size_t row = top; row < bottom; ++row) to(column, row) = from(row, column);
    }
  }
}

/// Sums of the steps between cells that share a side.
struct TileSteps {
  Grid<double> inside;  ///< Of each tile.
  double across = 0;    ///< Of all borders.

  TileSteps(const HeightMap& heights, std::size_t size)
      : inside(heights.rows() / size, heights.columns() / size) {
    for (std::size_t row = 0; row < heights.rows(); ++row) {
      for (std::size_t tile = 0; tile < inside.columns(); ++tile) {
        const double* const cells = heights.row(row) + tile * size;
        const double* const above = row > 0 ? cells - heights.columns() : cells;
        double along = 0;
        double down = std::abs(cells[0] - above[0]);
        for (std::size_t at = 1; at < size; ++at) {
          along += std::abs(cells[at] - cells[at - 1]);
          down += std::abs(cells[at] - above[at]);
        }
        inside(row / size, tile) += along;
        (row % size == 0 ? across : inside(row / size, tile)) += down;
        if (tile > 0) across += std::abs(cells[0] - *(cells - 1));
      }
    }
  }

  bool show_seams(std::size_t size) const {
    double sum = 0;
    for (const double steps : inside.cells()) sum += steps;
    const std::size_t borders = 2 * inside.size() - inside.rows() - inside.columns();
    return across * static_cast<double>(2 * (size - 1) * inside.size()) >
           1.25 * sum * static_cast<double>(borders);
  }
};

/// Replaces each value by the mean of itself and those `reach` to either side.
void blur_profile(std::vector<double>& profile, std::size_t reach, std::vector<double>& spare) {
  for (std::size_t at = 0; at < profile.size(); ++at) {
    const double before = profile[at - std::min(at, reach)];
    const double after = profile[std::min(at + reach, profile.size() - 1)];
    spare[at] = (before + profile[at] + after) * (1.0 / 3);
  }
  profile.swap(spare);
}

/// Closes the gap at each border between rows of tiles by a ramp that ends at the tiles' middles.
/// The gap's finest detail stays, or the border would be smoother than the land, and the ramp blurs
/// with distance, or it would draw streaks. The rougher tile bends more, so a calm one stays calm.
void ramp_between_rows(HeightMap& heights, std::size_t size, const Grid<double>& roughness) {
  const std::size_t half = size / 2;
  std::vector<double> upper(heights.columns());
  std::vector<double> lower = upper;
  std::vector<double> spare = upper;
  for (std::size_t border = size; border < heights.rows(); border += size) {
    for (std::size_t column = 0; column < heights.columns(); ++column) {
      const double above = roughness(border / size - 1, column / size);
      const double both = above + roughness(border / size, column / size);
      const double gap = heights(border, column) - heights(border - 1, column);
      upper[column] = gap * (both > 0 ? above / both : 0.5);
      lower[column] = upper[column] - gap;
    }
    for (std::size_t away = 0; away < half; ++away) {
      const auto distance = static_cast<double>(away);
      const auto reach = static_cast<std::size_t>(away == 0 ? 2 : std::sqrt(distance));
      for (std::vector<double>* const profile : {&upper, &lower}) {
        if (away == 0) blur_profile(*profile, 1, spare);
        blur_profile(*profile, reach, spare);
      }
      const double weight = 1 - (distance + 0.5) / static_cast<double>(half);
      for (std::size_t column = 0; column < heights.columns(); ++column) {
        heights(border - 1 - away, column) += weight * upper[column];
        heights(border + away, column) += weight * lower[column];
      }
    }
  }
}

/// Takes a quarter off every step across a border.
void pinch_borders(HeightMap& heights, std::size_t size) {
  const auto pinch = [](double& one, double& other) {
    const double shift = (other - one) / 8;
    one += shift;
    other -= shift;
  };
  for (std::size_t row = 0; row < heights.rows(); ++row) {
    for (std::size_t border = size; border < heights.columns(); border += size) {
      pinch(heights(row, border - 1), heights(row, border));
    }
  }
  for (std::size_t border = size; border < heights.rows(); border += size) {
    for (std::size_t column = 0; column < heights.columns(); ++column) {
      pinch(heights(border - 1, column), heights(border, column));
    }
  }
}

}  // namespace

void join_tiles(HeightMap& heights, std::size_t tile_size) {
  if (heights.size() == tile_size * tile_size) return;
  const Grid<double> roughness = TileSteps(heights, tile_size).inside;
  ramp_between_rows(heights, tile_size, roughness);

  HeightMap turned(heights.columns(), heights.rows());
  Grid<double> turned_roughness(roughness.columns(), roughness.rows());
  transpose_into(heights, turned);
  transpose_into(roughness, turned_roughness);
  ramp_between_rows(turned, tile_size, turned_roughness);
  transpose_into(turned, heights);

  // Few or tiny tiles may by chance be left with more.
  for (int round = 0; round < 32 && TileSteps(heights, tile_size).show_seams(tile_size); ++round) {
    pinch_borders(heights, tile_size);
  }
}

}  // namespace evoterra::terrain
