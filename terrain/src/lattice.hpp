// Gradient noise, piece by piece.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>

namespace evoterra::terrain {

/// Chris Wellons's lowbias32 integer hash.
inline std::uint32_t scramble(std::uint32_t bits) {
  bits = (bits ^ (bits >> 16U)) * 0x7feb352dU;
  bits = (bits ^ (bits >> 15U)) * 0x846ca68bU;
  return bits ^ (bits >> 16U);
}

/// cos(k·22.5°). The sine is the entry four places before.
inline constexpr double cos22 = 0.9238795325112867;
inline constexpr double cos45 = 0.7071067811865476;
inline constexpr double cos67 = 0.3826834323650898;
inline constexpr std::array<double, 16> cosines{1,      cos22,  cos45, cos67,  0,      -cos67,
                                                -cos45, -cos22, -1,    -cos22, -cos45, -cos67,
                                                0,      cos67,  cos45, cos22};

/// Where a coordinate lies on the lattice.
struct LatticePlace {
  /// The lattice repeats after `period` lines.
  explicit LatticePlace(double coordinate, double period = 0x1p32) {
    const double whole = std::floor(coordinate);
    const double line = std::isfinite(whole) ? whole - std::floor(whole / period) * period : 0;
    lines = {static_cast<std::uint32_t>(line),
             static_cast<std::uint32_t>(line + 1 == period ? 0 : line + 1)};
    part = coordinate - whole;
    fade = part * part * part * (part * (part * 6 - 15) + 10);
  }

  std::array<std::uint32_t, 2> lines;  ///< The lattice lines on either side.
  double part;                         ///< How far past the first.
  double fade;                         ///< The weight of the second (Perlin, Improving Noise).
};

/// One square of the lattice, with the gradients at its corners.
class LatticeSquare {
 public:
  LatticeSquare(const LatticePlace& x, const LatticePlace& y, std::uint32_t seed) {
    const std::uint32_t key = scramble(seed + 0x9e3779b9U);
    for (std::uint32_t corner = 0; corner < 4; ++corner) {
      const std::uint32_t row_key = scramble(key ^ y.lines[corner / 2]);
      const std::uint32_t direction = scramble(row_key ^ x.lines[corner % 2]) >> 28U;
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

/// Calls `use` with each column of a row and the noise there. It hashes each square once.
template <class Use>
void sample_noise_row(std::span<const LatticePlace> across, const LatticePlace down,
                      std::uint32_t seed, Use use) {
  for (std::size_t column = 0; column < across.size();) {
    const std::uint32_t line = across[column].lines[0];
    const LatticeSquare square(across[column], down, seed);
    for (; column < across.size() && across[column].lines[0] == line; ++column) {
      use(column, square.at(across[column], down));
    }
  }
}

}  // namespace evoterra::terrain
