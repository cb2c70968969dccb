// Box and Muller's transform of a SplitMix64 sequence. It has no branch, so it fills vector
// instructions, and only exactly rounded operations, so their width changes no bit.
#include "cma_es/normals.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "evoterra/io/detail/hash.hpp"

namespace evoterra::ga {
namespace {

/// -ln u, for a u in (0, 1] that 30 bits give.
float exponential_of(std::uint32_t bits) {
  const auto odd = static_cast<float>(static_cast<std::int32_t>(bits >> 1U | 1U));
  // It is m times a power of two, with m between √½ and √2.
  constexpr auto lowest = std::bit_cast<std::int32_t>(std::numbers::sqrt2_v<float> / 2);
  const std::int32_t exponent = (std::bit_cast<std::int32_t>(odd) - lowest) >> 23;
  const auto m = std::bit_cast<float>(std::bit_cast<std::int32_t>(odd) - (exponent << 23));
  const float s = (m - 1) / (m + 1);
  const float t = s * s;
  const float log_m = s * (2 + t * (2.0F / 3 + t * (2.0F / 5 + t * (2.0F / 7))));
  return static_cast<float>(31 - exponent) * std::numbers::ln2_v<float> - log_m;
}

float with_sign(float x, std::uint32_t top_bit) {
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(x) ^ top_bit);
}

}  // namespace

void fill_with_normals(std::span<double> deviates, Random& random) {
  constexpr std::size_t pairs = 32;
  std::uint64_t counter = random.bits();
  std::array<std::uint32_t, pairs> radii{};
  std::array<std::uint32_t, pairs> angles{};
  std::array<double, 2 * pairs> block{};
  for (std::size_t first = 0; first < deviates.size(); first += block.size()) {
    for (std::size_t i = 0; i < pairs; ++i) {
      const std::uint64_t word = evoterra::detail::mix(counter += 0x9e3779b97f4a7c15U);
      radii[i] = static_cast<std::uint32_t>(word);
      angles[i] = static_cast<std::uint32_t>(word >> 32U);
    }
#pragma omp simd
    for (std::size_t i = 0; i < pairs; ++i) {
      // Within ±π/4. The sum and the difference turn it by π/4, and two bits choose the quadrant.
      const float angle = static_cast<float>(static_cast<std::int32_t>(angles[i])) *
                          (std::numbers::pi_v<float> * 0x1p-33F);
      const float t = angle * angle;
      const float sin = angle * (1 - t * (1.0F / 6 - t * (1.0F / 120 - t * (1.0F / 5040))));
      const float cos =
          1 - t * (1.0F / 2 - t * (1.0F / 24 - t * (1.0F / 720 - t * (1.0F / 40320))));
      const float radius = std::sqrt(exponential_of(radii[i]));
      block[i] = with_sign(radius * (cos - sin), angles[i] << 31U);
      block[pairs + i] = with_sign(radius * (cos + sin), radii[i] << 31U);
    }
    std::copy_n(block.begin(), std::min(block.size(), deviates.size() - first), &deviates[first]);
  }
}

}  // namespace evoterra::ga
