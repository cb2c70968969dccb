#include "evoterra/framework/random.hpp"

#include <Random123/philox.h>

#include <cmath>

#include "evoterra/framework/math.hpp"

namespace evoterra {

void Random::refill() {
  const philox4x64_ctr_t counter{{counter_[0], counter_[1], counter_[2], counter_[3]}};
  const philox4x64_key_t key{{key_[0], key_[1]}};
  const philox4x64_ctr_t block = philox4x64(counter, key);
  block_ = {block.v[0], block.v[1], block.v[2], block.v[3]};
  used_ = 0;
  ++counter_[0];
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
