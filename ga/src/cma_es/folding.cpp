#include "cma_es/folding.hpp"

#include <algorithm>
#include <cmath>

namespace evoterra::ga {
namespace {

struct Mirrors {
  explicit Mirrors(const RealSpace::Range& range)
      : margin((range[1] - range[0]) / 20), low(range[0] - margin), high(range[1] + margin) {}

  double period() const { return 2 * (high - low); }

  double margin, low, high;
};

}  // namespace

double folded(double x, const RealSpace::Range& range) {
  const Mirrors mirrors(range);
  if (mirrors.margin == 0) return range[0];
  if (x < mirrors.low || x > mirrors.high) {
    x = mirrors.low + std::abs(std::remainder(x - mirrors.low, mirrors.period()));
  }
  const auto bent = [&](double distance) { return distance / (4 * mirrors.margin) * distance; };
  if (x < range[0] + mirrors.margin) return range[0] + bent(x - mirrors.low);
  if (x > range[1] - mirrors.margin) return range[1] - bent(mirrors.high - x);
  return x;
}

double move_to(double gene, double from, const RealSpace::Range& range) {
  const Mirrors mirrors(range);
  if (mirrors.margin == 0) return 0;
  const auto unbent = [&](double gap) {
    return 2 * std::sqrt(mirrors.margin * std::max(gap, 0.0));
  };
  double x = gene;
  if (gene < range[0] + mirrors.margin) x = mirrors.low + unbent(gene - range[0]);
  if (gene > range[1] - mirrors.margin) x = mirrors.high - unbent(range[1] - gene);
  const double direct = std::remainder(x - from, mirrors.period());
  const double mirrored = std::remainder(2 * mirrors.low - x - from, mirrors.period());
  return std::abs(direct) <= std::abs(mirrored) ? direct : mirrored;
}

}  // namespace evoterra::ga
