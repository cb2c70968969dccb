// The water automaton's four phases, in one pass over memory that writes each cell once. Three rows
// are in work at a time: the lowest is given its level, the middle one sheds its water, and the
// highest, which has then had all that flows to it, is finished.
#pragma once

#include <limits>

#include "evoterra/terrain/erosion.hpp"
#include "lanes.hpp"

namespace evoterra::terrain {

/// Water and the sediment in it: amounts, or rows of amounts.
template <class Value>
struct Load {
  Value water;
  Value sediment;
};

struct WaterRow {
  double* height;
  double* water;
  double* sediment;
};

/// What one pass along the rows works on. Where an array is said to become something, each of its
/// cells is read and then written for the pass after.
struct WaterPass {
  WaterRow finishing;
  WaterRow shedding;
  WaterRow levelling;
  WaterRow coming;       ///< The start of a part of a row, which is only fetched into the cache.
  std::size_t fetchers;  ///< How many such parts a row has, or 0 if nothing is to be fetched.
  const double* level;   ///< Of the shedding row, with one more cell at each end.
  double* level_above;   ///< Becomes the level of the row below.
  Load<double*> held;    ///< What a row kept, and had from its sides. Becomes the next row's.
  Load<double*> from_above;  ///< What a row had from above. Becomes that of the row after next.
};

template <std::size_t Bytes>
struct WaterRules {
  using L = Lanes<double, Bytes>;
  using Vector = typename L::Vector;

  struct Wet {
    Vector height;
    Load<Vector> load;
  };

  /// The drop to each neighbour, their sum, and the share of a load that a unit of drop takes.
  struct Slopes {
    Vector left, right, up, down, drops, share;
  };

  struct Flows {
    Load<Vector> kept, left, right, up, down;
  };

  /// Phases 1 and 2. To repeat them wherever they are needed costs less than to store their result.
  Wet rain_and_dissolve(const WaterRow& row, std::size_t at) const {
    const Vector water = L::load(row.water + at) + constants.rain;
    const Vector dissolved = constants.solubility * water;
    return {L::load(row.height + at) - dissolved, {water, L::load(row.sediment + at) + dissolved}};
  }

  Vector level_below(std::size_t at) const {
    const Wet below = rain_and_dissolve(pass.levelling, at);
    return below.height + below.load.water;
  }

  /// Phase 3, first half: what lies around the shedding row.
  Slopes survey(std::size_t at, Vector below) const {
    const Vector level = L::load(pass.level + at);
    Vector sharers = Vector{} + 1;
    const auto drop_to = [&](Vector other) -> Vector {
#ifndef EVOTERRA_PORTABLE
      if constexpr (Bytes == 64) {  // One mask serves twice, which GCC does not see.
        const __mmask8 is_lower = _mm512_cmp_pd_mask(other, level, _CMP_LT_OQ);
        sharers = _mm512_mask_add_pd(sharers, is_lower, sharers, Vector{} + 1);
        return _mm512_maskz_sub_pd(is_lower, level, other);
      }
#endif
      sharers = other < level ? sharers + 1 : sharers;
      return L::max(level - other, Vector{});
    };
    const Vector left = drop_to(L::load(pass.level + at - 1));
    const Vector right = drop_to(L::load(pass.level + at + 1));
    const Vector up = drop_to(L::load(pass.level_above + at));
    const Vector down = drop_to(below);
    const Vector drops = (left + right) + (up + down);

    // min(w, D / (n + 1)) is w · D / max(D, w · (n + 1)), which needs one division for all flows.
    const Vector water = rain_and_dissolve(pass.shedding, at).load.water;
    constexpr double never_zero = std::numeric_limits<double>::min();
    const Vector share = 1 / L::max(drops, L::max(water * sharers, Vector{} + never_zero));
    return {left, right, up, down, drops, share};
  }

  /// Phase 3, second half: where the load of the shedding row goes.
  Flows shed(std::size_t at, const Slopes& slopes) const {
    const Load<Vector> load = rain_and_dissolve(pass.shedding, at).load;
    const Load<Vector> flow = times(load, slopes.share);
    return {times(load, 1 - slopes.share * slopes.drops), times(flow, slopes.left),
            times(flow, slopes.right), times(flow, slopes.up), times(flow, slopes.down)};
  }

  /// Phase 4. Opposite sides are summed first, so a mirrored terrain erodes to the same bits.
  void evaporate(std::size_t at, Load<Vector> from_below) const {
    const Load<Vector> load =
        plus(read(pass.held, at), plus(read(pass.from_above, at), from_below));
    const Vector water = load.water * (1 - constants.evaporation);
    const Vector settled = L::max(load.sediment - constants.capacity * water, Vector{});
    L::store(pass.finishing.height + at, rain_and_dissolve(pass.finishing, at).height + settled);
    L::store(pass.finishing.water + at, water);
    L::store(pass.finishing.sediment + at, load.sediment - settled);
  }

  /// Works on the columns from `first` up to `end`, given what flows in at either end.
  void sweep(std::size_t first, std::size_t end, Load<double> at_first, Load<double> at_end) const {
    if (first == end) return;
    const auto look = [&](std::size_t at) {
      const Vector below = level_below(at);
      const Slopes slopes = survey(at, below);
      L::store(pass.level_above + at, below);
      return slopes;
    };
    // What comes from the right is known one vector later, so `held` is written that much behind.
    Flows before{.right = spread(at_first)};
    Load<Vector> from_left{};
    const auto hold = [&](std::size_t at, Load<Vector> leftward) {
      const Load<Vector> from_right = window<1>(before.left, leftward);
      write(pass.held, at - L::count, plus(before.kept, plus(from_left, from_right)));
    };
    const auto finish = [&](std::size_t at, const Slopes& slopes) {
      const Flows flows = shed(at, slopes);
      evaporate(at, flows.up);
      write(pass.from_above, at, flows.down);
      if (at > first) hold(at, flows.left);
      from_left = window<L::count - 1>(before.right, flows.right);
      before = flows;
    };

    // Slopes are found a vector ahead, so that there is work to do while their division lasts.
    Slopes slopes = look(first);
    const std::size_t pace = pass.fetchers == 0 ? 0 : Bytes / pass.fetchers;
#pragma GCC unroll 2
    for (std::size_t at = first, byte = 0; at + L::count < end; at += L::count, byte += pace) {
      if (pace > 0) fetch(at, byte);
      const Slopes next = look(at + L::count);
      finish(at, slopes);
      slopes = next;
    }
    finish(end - L::count, slopes);
    hold(end, spread(at_end));
  }

  /// Brings the new row into the second cache, and cells that are about to be read into the first.
  /// GCC would drop a call of this, which seems to have no effect.
  [[gnu::always_inline]] void fetch(std::size_t at, std::size_t byte) const {
    constexpr int second_cache = 2;
    __builtin_prefetch(reinterpret_cast<const char*>(pass.coming.height) + byte, 0, second_cache);
    __builtin_prefetch(reinterpret_cast<const char*>(pass.coming.water) + byte, 0, second_cache);
    __builtin_prefetch(reinterpret_cast<const char*>(pass.coming.sediment) + byte, 0, second_cache);
    constexpr std::size_t ahead = 40;
    __builtin_prefetch(pass.levelling.height + at + ahead);
    __builtin_prefetch(pass.levelling.water + at + ahead);
    __builtin_prefetch(pass.shedding.sediment + at + ahead);
    __builtin_prefetch(pass.finishing.height + at + ahead);
  }

  static Load<Vector> plus(Load<Vector> a, Load<Vector> b) {
    return {a.water + b.water, a.sediment + b.sediment};
  }
  static Load<Vector> times(Load<Vector> load, Vector factor) {
    return {load.water * factor, load.sediment * factor};
  }
  static Load<Vector> spread(Load<double> load) {
    return {Vector{} + load.water, Vector{} + load.sediment};
  }
  template <std::size_t Start>
  static Load<Vector> window(Load<Vector> a, Load<Vector> b) {
    return {L::template window<Start>(a.water, b.water),
            L::template window<Start>(a.sediment, b.sediment)};
  }
  static Load<Vector> read(Load<double*> row, std::size_t at) {
    return {L::load(row.water + at), L::load(row.sediment + at)};
  }
  static void write(Load<double*> row, std::size_t at, Load<Vector> load) {
    L::store(row.water + at, load.water);
    L::store(row.sediment + at, load.sediment);
  }

  WaterErosion constants;
  WaterPass pass;
};

/// One pass: on whole vectors, and then on the single cells that remain.
template <std::size_t Bytes>
[[gnu::flatten]] void make_water_pass(const WaterErosion& constants, const WaterPass& pass,
                                      std::size_t columns) {
  const WaterRules<sizeof(double)> cells{constants, pass};
  struct Crossing {
    Load<double> rightward{};
    Load<double> leftward{};
  };
  const auto flows = [&](std::size_t at) {
    return cells.shed(at, cells.survey(at, cells.level_below(at)));
  };
  const auto between = [&](std::size_t left, std::size_t right) {
    const auto rightward = flows(left).right;
    const auto leftward = flows(right).left;
    return Crossing{{rightward.water[0], rightward.sediment[0]},
                    {leftward.water[0], leftward.sediment[0]}};
  };
  const std::size_t split = columns - columns % Lanes<double, Bytes>::count;
  const Crossing border = constants.border == Border::wrap ? between(columns - 1, 0) : Crossing{};
  const Crossing joint = split == 0 || split == columns ? border : between(split - 1, split);
  WaterRules<Bytes>{constants, pass}.sweep(0, split, border.rightward, joint.leftward);
  cells.sweep(split, columns, joint.rightward, border.leftward);
}

extern template void make_water_pass<wide_bytes>(const WaterErosion&, const WaterPass&,
                                                 std::size_t);

}  // namespace evoterra::terrain
