#include "evoterra/framework/random.hpp"

#include <cmath>

#include "evoterra/framework/math.hpp"

namespace evoterra {
namespace {

using Block = std::array<std::uint64_t, 4>;

/// One of the ten rounds (Salmon et al., Parallel Random Numbers: As Easy as 1, 2, 3).
inline Block philox_round(const Block& x, const std::array<std::uint64_t, 2>& key) {
  const __uint128_t first = __uint128_t{x[0]} * 0xd2e7470ee14c6c93U;
  const __uint128_t second = __uint128_t{x[2]} * 0xca5a826395121157U;
  return {static_cast<std::uint64_t>(second >> 64U) ^ (x[1] ^ key[0]),
          static_cast<std::uint64_t>(second),
          static_cast<std::uint64_t>(first >> 64U) ^ (x[3] ^ key[1]),
          static_cast<std::uint64_t>(first)};
}

}  // namespace

// Two blocks take hardly longer than one, whose every round waits for the round before.
void Random::refill() {
  Block a = counter_;
  Block b = {a[0] + 1, a[1], a[2], a[3]};
  std::array<std::uint64_t, 2> key = key_;
#pragma GCC unroll 10
  for (int round = 0; round < 10; ++round) {
    a = philox_round(a, key);
    b = philox_round(b, key);
    key = {key[0] + 0x9e3779b97f4a7c15U, key[1] + 0xbb67ae8584caa73bU};
  }
  words_ = {a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]};
  used_ = 0;
  counter_[0] += 2;
}

// Marsaglia's polar method, which yields two deviates at a time.
double Random::normal() {
  if (std::exchange(has_spare_normal_, false)) return spare_normal_;
  while (true) {
    const double u = uniform(-1, 1);
    const double v = uniform(-1, 1);
    const double square = u * u + v * v;
    if (square >= 1 || square == 0) continue;
    const double scale = std::sqrt(-2 * math::log(square) / square);
    spare_normal_ = v * scale;
    has_spare_normal_ = true;
    return u * scale;
  }
}

}  // namespace evoterra
