#include "evoterra/terrain/noise.hpp"

#include <vector>

#include "lattice.hpp"

namespace evoterra::terrain {

double noise(double x, double y, std::uint32_t seed) {
  const LatticePlace across(x);
  const LatticePlace down(y);
  return LatticeSquare(across, down, seed).at(across, down);
}

HeightMap noise(const View& view, std::uint32_t seed) {
  std::vector<LatticePlace> across;
  across.reserve(view.columns);
  for (std::size_t column = 0; column < view.columns; ++column) across.emplace_back(view.x(column));

  HeightMap heights(view.rows, view.columns);
  for (std::size_t row = 0; row < view.rows; ++row) {
    sample_noise_row(across, LatticePlace(view.y(row)), seed,
                     [&](std::size_t column, double value) { heights(row, column) = value; });
  }
  return heights;
}

}  // namespace evoterra::terrain
