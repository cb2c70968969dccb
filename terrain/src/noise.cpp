#include "evoterra/terrain/noise.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

namespace evoterra::terrain {
namespace {

/// Chris Wellons's lowbias32 integer hash.
std::uint32_t scramble(std::uint32_t bits) {
  bits = (bits ^ (bits >> 16U)) * 0x7feb352dU;
  bits = (bits ^ (bits >> 15U)) * 0x846ca68bU;
  return bits ^ (bits >> 16U);
}

/// cos(k·22.5°). The sine is the entry four places before.
constexpr double cos22 = 0.9238795325112867;
constexpr double cos45 = 0.7071067811865476;
constexpr double cos67 = 0.3826834323650898;
constexpr std::array<double, 16> cosines{1,  cos22,  cos45,  cos67,  0, -cos67, -cos45, -cos22,
                                         -1, -cos22, -cos45, -cos67, 0, cos67,  cos45,  cos22};

/// Where a coordinate lies on the lattice.
struct LatticePlace {
  explicit LatticePlace(double coordinate) {
    const double whole = std::floor(coordinate);
    const double wrapped = whole - std::floor(whole * 0x1p-32) * 0x1p32;
    line = std::isfinite(coordinate) ? static_cast<std::uint32_t>(wrapped) : 0;
    part = coordinate - whole;
    fade = part * part * part * (part * (part * 6 - 15) + 10);
  }

  std::uint32_t line;  ///< The lattice line at or before it, modulo 2³².
  double part;         ///< How far past that line.
  double fade;         ///< The weight of the next line (Perlin, Improving Noise).
};

/// One square of the lattice, with the gradients at its corners.
class LatticeSquare {
 public:
  LatticeSquare(std::uint32_t column, std::uint32_t row, std::uint32_t seed) {
    const std::uint32_t key = scramble(seed + 0x9e3779b9U);
    for (std::uint32_t corner = 0; corner < 4; ++corner) {
      const std::uint32_t row_key = scramble(key ^ (row + corner / 2));
      const std::uint32_t direction = scramble(row_key ^ (column + corner % 2)) >> 28U;
      x_[corner] = cosines[direction];
      y_[corner] = cosines[(direction + 12) % 16];
    }
  }

  double at(const LatticePlace& x, const LatticePlace& y) const {
    const double n00 = x_[0] * x.part + y_[0] * y.part;
    const double n10 = x_[1] * (x.part - 1) + y_[1] * y.part;
    const double n01 = x_[2] * x.part + y_[2] * (y.part - 1);
    const double n11 = x_[3] * (x.part - 1) + y_[3] * (y.part - 1);
    const double low = n00 + x.fade * (n10 - n00);
    const double high = n01 + x.fade * (n11 - n01);
    return std::numbers::sqrt2 * (low + y.fade * (high - low));
  }

 private:
  std::array<double, 4> x_{};
  std::array<double, 4> y_{};
};

}  // namespace

double noise(double x, double y, std::uint32_t seed) {
  const LatticePlace across(x);
  const LatticePlace down(y);
  return LatticeSquare(across.line, down.line, seed).at(across, down);
}

HeightMap noise(const View& view, std::uint32_t seed) {
  std::vector<LatticePlace> across;
  across.reserve(view.columns);
  for (std::size_t column = 0; column < view.columns; ++column) across.emplace_back(view.x(column));

  HeightMap heights(view.rows, view.columns);
  for (std::size_t row = 0; row < view.rows; ++row) {
    const LatticePlace down(view.y(row));
    for (std::size_t column = 0; column < view.columns;) {
      const std::uint32_t line = across[column].line;
      const LatticeSquare square(line, down.line, seed);
      for (; column < view.columns && across[column].line == line; ++column) {
        heights(row, column) = square.at(across[column], down);
      }
    }
  }
  return heights;
}

}  // namespace evoterra::terrain
