#include "landscape/swaps.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace evoterra::terrain {
namespace {

/// A map in a frame that matches no class, so that every cell has four neighbours.
class SwapBoard {
 public:
  SwapBoard(const ClassMap& map, std::size_t target)
      : rows_(map.rows()),
        width_(map.columns() + 1),
        cells_((rows_ + 2) * width_, frame),
        excess_(static_cast<std::int64_t>(total_edge(map).pairs() - target)) {
    for (std::size_t row = 0; row < rows_; ++row) {
      std::copy_n(map.row(row), map.columns(), &cells_[(row + 1) * width_]);
    }
  }

  void copy_to(ClassMap& map) const {
    for (std::size_t row = 0; row < rows_; ++row) {
      std::copy_n(&cells_[(row + 1) * width_], map.columns(), map.row(row));
    }
  }

  /// The total edge less the target.
  std::int64_t excess() const { return excess_; }

  /// Swaps cells from anywhere, whenever that helps. It suits maps with edges everywhere.
  void swap_anywhere(Random& random) {
    std::array<std::size_t, 32> places{};
    for (std::size_t idle = 0; excess_ != 0 && idle < 256; ++idle) {
      for (std::size_t at = 0; at < places.size(); at += 2) {
        const std::uint64_t bits = random.bits();
        places[at] = place_of(bits >> 32U);
        places[at + 1] = place_of(static_cast<std::uint32_t>(bits));
      }
      for (const std::size_t place : places) {
        for (const std::size_t near : {place - width_, place, place + width_}) {
          __builtin_prefetch(&cells_[near]);
        }
      }
      for (std::size_t at = 0; at < places.size(); at += 2) {
        if (!can_swap(places[at], places[at + 1])) continue;
        const std::int64_t after = excess_after(places[at], places[at + 1]);
        if (std::abs(after) >= std::abs(excess_)) continue;
        exchange(places[at], places[at + 1], after);
        idle = 0;
      }
    }
  }

  /// Swaps mostly cells at edges, and takes a step back now and then. It finds the last few pairs.
  void swap_at_edges(Random& random) {
    if (excess_ == 0) return;
    list_frontier();
    std::int64_t least = std::abs(excess_);
    for (std::size_t idle = 0; excess_ != 0 && idle < 40'000; ++idle) {
      try_swap(random, random.below(64) == 0 ? 4 : 0);
      if (std::abs(excess_) < least) idle = 0;
      least = std::min(least, std::abs(excess_));
    }
  }

  void swap_without_change(Random& random) {
    list_frontier();
    for (int attempt = 0; attempt < 4'000; ++attempt) try_swap(random, 0);
  }

 private:
  static constexpr std::uint16_t frame = 0xFFFF;

  std::size_t place_of(std::uint64_t bits32) const {
    return width_ + ((bits32 * rows_ * width_) >> 32U);
  }

  std::array<std::size_t, 4> beside(std::size_t place) const {
    return {place - width_, place - 1, place + 1, place + width_};
  }

  int neighbours_of_class(std::size_t place, std::uint16_t kind) const {
    const auto is = [&](std::size_t near) { return static_cast<int>(cells_[near] == kind); };
    return is(place - width_) + is(place - 1) + is(place + 1) + is(place + width_);
  }

  bool can_swap(std::size_t one, std::size_t other) const {
    return cells_[one] != cells_[other] && std::max(cells_[one], cells_[other]) != frame;
  }

  std::int64_t excess_after(std::size_t one, std::size_t other) const {
    const std::size_t apart = std::max(one, other) - std::min(one, other);
    return excess_ + (apart == 1 || apart == width_ ? 2 : 0) +
           neighbours_of_class(one, cells_[one]) - neighbours_of_class(one, cells_[other]) +
           neighbours_of_class(other, cells_[other]) - neighbours_of_class(other, cells_[one]);
  }

  void exchange(std::size_t one, std::size_t other, std::int64_t excess) {
    std::swap(cells_[one], cells_[other]);
    excess_ = excess;
    for (const std::size_t place : {one, other}) recent_[moved_++ % recent_.size()] = place;
  }

  bool is_at_edge(std::size_t place) const {
    return cells_[place] != frame &&
           neighbours_of_class(place, cells_[place]) + neighbours_of_class(place, frame) < 4;
  }

  void enlist(std::size_t place) {
    if (!is_at_edge(place) || listed_[place]) return;
    listed_[place] = true;
    frontier_.push_back(static_cast<std::uint32_t>(place));
  }

  void list_frontier() {
    listed_.resize(cells_.size());
    for (std::size_t place = width_; place < (rows_ + 1) * width_; ++place) enlist(place);
  }

  /// Only a cell on the map's border can change the edge of two classes by an odd number.
  std::size_t pick_at_border(Random& random) const {
    const auto index = [&](std::size_t count) {
      const std::size_t way = random.below(3);
      return way == 2 ? random.below(count) : way * (count - 1);
    };
    const std::size_t row = index(rows_);
    return (row + 1) * width_ + index(width_ - 1);
  }

  /// On a chessboard, small steps can be taken only at the few flaws that swaps have made.
  std::size_t pick_near_recent(Random& random) const {
    const std::size_t place = recent_[random.below(std::min(moved_, recent_.size()))];
    return random.chance(0.5) ? place : beside(place)[random.below(4)];
  }

  std::size_t pick(Random& random) {
    const std::size_t way = random.below(4);
    if (way == 0 && std::abs(excess_) <= 8) return pick_at_border(random);
    if (way == 2 && std::abs(excess_) <= 8 && moved_ > 0) return pick_near_recent(random);
    while (way > 1 && !frontier_.empty()) {
      std::uint32_t& place = frontier_[random.below(frontier_.size())];
      if (is_at_edge(place)) return place;
      listed_[place] = false;
      place = frontier_.back();
      frontier_.pop_back();
    }
    return place_of(random.bits() >> 32U);
  }

  /// Keeps a swap that leads no further from the target than we are, or than `slack`.
  void try_swap(Random& random, std::int64_t slack) {
    const std::size_t one = pick(random);
    const std::size_t other = pick(random);
    if (!can_swap(one, other)) return;
    const std::int64_t after = excess_after(one, other);
    if (std::abs(after) > std::max(std::abs(excess_), slack)) return;
    exchange(one, other, after);
    for (const std::size_t place : {one, other}) {
      enlist(place);
      for (const std::size_t near : beside(place)) enlist(near);
    }
  }

  std::size_t rows_, width_;
  std::vector<std::uint16_t> cells_;
  std::int64_t excess_;
  std::vector<std::uint32_t> frontier_;  ///< Every cell at an edge, and some that no longer are.
  std::vector<bool> listed_;
  std::array<std::size_t, 16> recent_{};  ///< The places of the last cells that moved.
  std::size_t moved_ = 0;
};

}  // namespace

std::size_t swap_towards(ClassMap& map, std::size_t target, Random& random) {
  SwapBoard board(map, target);
  if (target >= map.size() / 16) board.swap_anywhere(random);
  board.swap_at_edges(random);
  board.copy_to(map);
  return target + static_cast<std::size_t>(board.excess());
}

void stir(ClassMap& map, Random& random) {
  if (random.chance(0.5)) std::reverse(map.cells().begin(), map.cells().end());
  if (random.chance(0.5)) {
    for (std::size_t row = 0; row < map.rows(); ++row) std::reverse(map.row(row), map.row(row + 1));
  }
  SwapBoard board(map, total_edge(map).pairs());
  board.swap_without_change(random);
  board.copy_to(map);
}

}  // namespace evoterra::terrain
