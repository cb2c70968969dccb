#include "kernels/water.hpp"

#include <limits>

#include "evoterra/simd/detail/lanes.hpp"

namespace evoterra::terrain {
namespace {

template <std::size_t Bytes>
struct WaterRules {
  using L = simd::Lanes<double, Bytes>;
  using Vector = typename L::Vector;

  struct Cells {
    Vector height;
    Amounts<Vector> amounts;
  };

  /// The drop to each neighbour, their sum, and the share of the water that a unit of drop takes.
  struct Slopes {
    Vector left, right, up, down, drops, share;
  };

  struct Flows {
    Amounts<Vector> kept, left, right, up, down;
  };

  /// Phases 1 and 2. To repeat them wherever they are needed costs less than to store their result.
  Cells rain_and_dissolve(const WaterRow& row, std::size_t at) const {
    const Vector water = L::load(row.water + at) + constants.rain;
    const Vector dissolved = constants.solubility * water;
    return {L::load(row.height + at) - dissolved, {water, L::load(row.sediment + at) + dissolved}};
  }

  Vector level_below(std::size_t at) const {
    const Cells below = rain_and_dissolve(pass.lower, at);
    return below.height + below.amounts.water;
  }

  /// Phase 3, first half: the slopes around the middle row.
  Slopes slopes_at(std::size_t at, Vector below) const {
    const Vector level = L::load(pass.level + at);
    Vector divisor = Vector{} + 1;  // n + 1, for n lower neighbours.
    // Without AVX-512's masks, the lowest bits of 2^52 count. A comparison that holds is -1.
    typename L::Words count = L::bits(divisor + 0x1p52);
    const auto drop_to = [&](Vector other) -> Vector {
#ifndef EVOTERRA_PORTABLE
      if constexpr (Bytes == 64) {  // One mask serves twice, which GCC does not see.
        const __mmask8 is_lower = _mm512_cmp_pd_mask(other, level, _CMP_LT_OQ);
        divisor = _mm512_mask_add_pd(divisor, is_lower, divisor, Vector{} + 1);
        return _mm512_maskz_sub_pd(is_lower, level, other);
      }
#endif
      count -= typename L::Words(other < level);
      return L::max(level - other, Vector{});
    };
    const Vector left = drop_to(L::load(pass.level + at - 1));
    const Vector right = drop_to(L::load(pass.level + at + 1));
    const Vector up = drop_to(L::load(pass.level_above + at));
    const Vector down = drop_to(below);
    if constexpr (Bytes != 64) divisor = L::from_bits(count) - 0x1p52;
    const Vector drops = (left + right) + (up + down);

    // min(w, D / (n + 1)) is w · D / max(D, w · (n + 1)), which needs one division for all flows.
    const Vector water = rain_and_dissolve(pass.middle, at).amounts.water;
    constexpr double least_normal = std::numeric_limits<double>::min();
    const Vector share = 1 / L::max(drops, L::max(water * divisor, Vector{} + least_normal));
    return {left, right, up, down, drops, share};
  }

  /// Phase 3, second half: where the water and sediment of the middle row go.
  Flows outflows(std::size_t at, const Slopes& slopes) const {
    const Amounts<Vector> amounts = rain_and_dissolve(pass.middle, at).amounts;
    const Amounts<Vector> flow = times(amounts, slopes.share);
    return {times(amounts, 1 - slopes.share * slopes.drops), times(flow, slopes.left),
            times(flow, slopes.right), times(flow, slopes.up), times(flow, slopes.down)};
  }

  /// Phase 4. Opposite sides are summed first, so a mirrored terrain erodes to the same bits.
  void evaporate(std::size_t at, Amounts<Vector> from_below) const {
    const Amounts<Vector> amounts =
        plus(read(pass.retained, at), plus(read(pass.from_above, at), from_below));
    const Vector water = amounts.water * (1 - constants.evaporation);
    const Vector settled = L::max(amounts.sediment - constants.capacity * water, Vector{});
    L::store(pass.upper.height + at, rain_and_dissolve(pass.upper, at).height + settled);
    L::store(pass.upper.water + at, water);
    L::store(pass.upper.sediment + at, amounts.sediment - settled);
  }

  /// Works on the columns from `first` up to `end`, given what flows in at either end.
  void sweep(std::size_t first, std::size_t end, Amounts<double> at_first,
             Amounts<double> at_end) const {
    if (first == end) return;
    const auto update_level = [&](std::size_t at) {
      const Vector below = level_below(at);
      const Slopes slopes = slopes_at(at, below);
      L::store(pass.level_above + at, below);
      return slopes;
    };
    // What comes from the right is known one vector later, so `retained` is written that much
    // behind.
    Flows before{.right = broadcast(at_first)};
    Amounts<Vector> from_left{};
    const auto retain = [&](std::size_t at, Amounts<Vector> leftward) {
      const Amounts<Vector> from_right = window<1>(before.left, leftward);
      write(pass.retained, at - L::width, plus(before.kept, plus(from_left, from_right)));
    };
    const auto finish = [&](std::size_t at, const Slopes& slopes) {
      const Flows flows = outflows(at, slopes);
      evaporate(at, flows.up);
      write(pass.from_above, at, flows.down);
      if (at > first) retain(at, flows.left);
      from_left = window<L::width - 1>(before.right, flows.right);
      before = flows;
    };

    const std::size_t stride = pass.prefetch_parts == 0 ? 0 : Bytes / pass.prefetch_parts;
    if constexpr (Bytes == 32) {
      // The 16 registers of AVX2 cannot hold both halves of the work, so each gets its own loop.
      constexpr std::size_t batch = 32;
      Slopes slopes[batch];
      for (std::size_t start = first, byte = 0; start < end; start += batch * L::width) {
        const std::size_t stop = end - start < batch * L::width ? end : start + batch * L::width;
#pragma GCC unroll 2
        for (std::size_t at = start, i = 0; at < stop; at += L::width, byte += stride) {
          if (stride > 0) prefetch(at, byte);
          slopes[i++] = update_level(at);
        }
#pragma GCC unroll 2
        for (std::size_t at = start, i = 0; at < stop; at += L::width) finish(at, slopes[i++]);
      }
    } else {
      // Slopes are found a vector ahead, so that there is work to do while their division lasts.
      Slopes slopes = update_level(first);
#pragma GCC unroll 2
      for (std::size_t at = first, byte = 0; at + L::width < end; at += L::width, byte += stride) {
        if (stride > 0) prefetch(at, byte);
        const Slopes next = update_level(at + L::width);
        finish(at, slopes);
        slopes = next;
      }
      finish(end - L::width, slopes);
    }
    retain(end, broadcast(at_end));
  }

  /// Brings the new row into the second cache, and cells that are about to be read into the first.
  /// GCC would drop a call of this, which seems to have no effect.
  [[gnu::always_inline]] void prefetch(std::size_t at, std::size_t byte) const {
    constexpr int level_2 = 2;
    __builtin_prefetch(reinterpret_cast<const char*>(pass.prefetch.height) + byte, 0, level_2);
    __builtin_prefetch(reinterpret_cast<const char*>(pass.prefetch.water) + byte, 0, level_2);
    __builtin_prefetch(reinterpret_cast<const char*>(pass.prefetch.sediment) + byte, 0, level_2);
    constexpr std::size_t ahead = 40;
    __builtin_prefetch(pass.lower.height + at + ahead);
    __builtin_prefetch(pass.lower.water + at + ahead);
    __builtin_prefetch(pass.middle.sediment + at + ahead);
    __builtin_prefetch(pass.upper.height + at + ahead);
  }

  static Amounts<Vector> plus(Amounts<Vector> a, Amounts<Vector> b) {
    return {a.water + b.water, a.sediment + b.sediment};
  }
  static Amounts<Vector> times(Amounts<Vector> amounts, Vector factor) {
    return {amounts.water * factor, amounts.sediment * factor};
  }
  static Amounts<Vector> broadcast(Amounts<double> amounts) {
    return {Vector{} + amounts.water, Vector{} + amounts.sediment};
  }
  template <std::size_t Start>
  static Amounts<Vector> window(Amounts<Vector> a, Amounts<Vector> b) {
    return {L::template window<Start>(a.water, b.water),
            L::template window<Start>(a.sediment, b.sediment)};
  }
  static Amounts<Vector> read(Amounts<double*> row, std::size_t at) {
    return {L::load(row.water + at), L::load(row.sediment + at)};
  }
  static void write(Amounts<double*> row, std::size_t at, Amounts<Vector> amounts) {
    L::store(row.water + at, amounts.water);
    L::store(row.sediment + at, amounts.sediment);
  }

  WaterErosion constants;
  WaterPass pass;
};

/// One pass: on whole vectors, and then on the single cells that remain.
[[gnu::flatten]] void run_water_pass(const WaterErosion& constants, const WaterPass& pass,
                                     std::size_t columns) {
  const WaterRules<sizeof(double)> cells{constants, pass};
  struct EdgeFlows {
    Amounts<double> rightward{};
    Amounts<double> leftward{};
  };
  const auto flows = [&](std::size_t at) {
    return cells.outflows(at, cells.slopes_at(at, cells.level_below(at)));
  };
  const auto between = [&](std::size_t left, std::size_t right) {
    const auto rightward = flows(left).right;
    const auto leftward = flows(right).left;
    return EdgeFlows{{rightward.water[0], rightward.sediment[0]},
                     {leftward.water[0], leftward.sediment[0]}};
  };
  const std::size_t split = columns - columns % simd::Lanes<double>::width;
  const EdgeFlows border = constants.border == Border::wrap ? between(columns - 1, 0) : EdgeFlows{};
  const EdgeFlows at_split = split == 0 || split == columns ? border : between(split - 1, split);
  WaterRules<vector_bytes(simd::target)>{constants, pass}.sweep(0, split, border.rightward,
                                                                at_split.leftward);
  cells.sweep(split, columns, at_split.rightward, border.leftward);
}

}  // namespace
}  // namespace evoterra::terrain

namespace evoterra::simd {

template <>
terrain::WaterKernel compiled<target>() {
  return terrain::run_water_pass;
}

}  // namespace evoterra::simd
