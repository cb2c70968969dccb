#include "cma_es/folding.hpp"

#include <algorithm>
#include <cmath>

#include "evoterra/simd/detail/lanes.hpp"
#include "valid_gene.hpp"

namespace evoterra::ga {
namespace {

struct Mirrors {
  explicit Mirrors(const RealSpace::Range& range)
      : margin((range[1] - range[0]) / 20), low(range[0] - margin), high(range[1] + margin) {}

  double period() const { return 2 * (high - low); }

  double margin, low, high;
};

/// The mirrors of a huge range, or their period, would overflow. So it is folded at a smaller
/// scale: a power of two, which rounds nothing.
constexpr double shrink = 0x1p-8;

bool is_huge(const RealSpace::Range& range) { return std::max(-range[0], range[1]) > 0x1p1020; }

RealSpace::Range shrunk(const RealSpace::Range& range) {
  return {range[0] * shrink, range[1] * shrink};
}

/// The mirrors of the genes of one vector.
struct MirrorLanes {
  using Lanes = simd::Lanes<double>;
  using Vector = Lanes::Vector;

  MirrorLanes(const RealSpace& space, std::size_t first) {
    for (std::size_t lane = 0; lane < Lanes::width; ++lane) {
      const RealSpace::Range& range = space.range(std::min(first + lane, space.length - 1));
      lowest[lane] = range[0];
      highest[lane] = range[1];
      is_plain = is_plain && !is_huge(range);
    }
    margin = (highest - lowest) / 20;
    is_plain = is_plain && Lanes::less(Lanes::broadcast(0x1p-1000), margin) == all;
    low = lowest - margin;
    high = highest + margin;
    period = 2 * (high - low);
    frequency = 1 / period;
  }

  /// Refuses odd ranges, and coordinates that are very far away.
  bool fold(double* coordinates) const {
    if (!is_plain) return false;
    Vector x = Lanes::load(coordinates);
    if ((Lanes::less(lowest + margin, x) & Lanes::less(x, highest - margin)) == all) return true;
    const Vector distance = Lanes::max(x - low, low - x);
    const Vector turns = distance * frequency;
    if (Lanes::less(turns, Lanes::broadcast(0x1p30)) != all) return false;
    // Adding this rounds to a whole number. Less a quarter, it always leaves an exact rest.
    constexpr double rounding = 0x1.8p52;
    Vector rest = Lanes::fma(rounding - (turns - 0.25 + rounding), period, distance);
    rest = Lanes::max(rest, -rest);
    x = (x < low) | (x > high) ? low + Lanes::min(rest, period - rest) : x;
    const auto is_low = x < lowest + margin;
    const Vector inside = is_low ? x - low : high - x;
    const Vector bent = inside / (4 * margin) * inside;
    x = is_low ? lowest + bent : x > highest - margin ? highest - bent : x;
    Lanes::store(coordinates, Lanes::min(highest, Lanes::max(lowest, x)));
    return true;
  }

  static constexpr std::uint64_t all = (1U << Lanes::width) - 1;
  Vector lowest{}, highest{}, margin{}, low{}, high{}, period{}, frequency{};
  bool is_plain = true;
};

}  // namespace

double folded(double x, const RealSpace::Range& range) {
  if (is_huge(range)) return folded(x * shrink, shrunk(range)) / shrink;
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

void fold_all(std::span<double> coordinates, const RealSpace& space) {
  constexpr std::size_t width = MirrorLanes::Lanes::width;
  MirrorLanes mirrors(space, 0);
  const bool vary = space.ranges.size() > 1;
  for (std::size_t first = 0; first < coordinates.size(); first += width) {
    if (vary) mirrors = MirrorLanes(space, first);
    const std::size_t end = std::min(first + width, coordinates.size());
    if (end - first == width && mirrors.fold(&coordinates[first])) continue;
    for (std::size_t i = first; i < end; ++i) {
      const double x = coordinates[i];
      const RealSpace::Range& range = space.range(i);
      coordinates[i] = valid_gene(space, i, std::isfinite(x) ? folded(x, range) : x, range[0]);
    }
  }
}

double move_to(double gene, double from, const RealSpace::Range& range) {
  if (is_huge(range)) return move_to(gene * shrink, from * shrink, shrunk(range)) / shrink;
  const Mirrors mirrors(range);
  if (mirrors.margin == 0) return 0;
  const auto unbent = [&](double gap) {
    const double product = mirrors.margin * std::max(gap, 0.0);
    return 2 *
           (std::isinf(product) ? std::sqrt(mirrors.margin) * std::sqrt(gap) : std::sqrt(product));
  };
  double x = gene;
  if (gene < range[0] + mirrors.margin) x = mirrors.low + unbent(gene - range[0]);
  if (gene > range[1] - mirrors.margin) x = mirrors.high - unbent(range[1] - gene);
  const double direct = std::remainder(x - from, mirrors.period());
  const double mirrored = std::remainder(2 * mirrors.low - x - from, mirrors.period());
  return std::abs(direct) <= std::abs(mirrored) ? direct : mirrored;
}

}  // namespace evoterra::ga
