#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "evaluation/buffer.hpp"
#include "evoterra/gp/detail/key.hpp"

namespace evoterra::gp::detail {

/// The grids of subtrees that were used lately, in one block of memory that is never given back.
class SubtreeCache {
 public:
  static constexpr std::size_t default_budget = std::size_t{32} << 20U;

  explicit SubtreeCache(std::size_t budget = default_budget) : budget_(budget) {}

  /// Starts on a program. The grids that are found or claimed stay until the next call. All are
  /// forgotten if `grid_bytes` changes.
  void begin(std::size_t grid_bytes);

  /// The subtree's grid, or null.
  const void* find(Key key);

  /// Notes that the subtree has to be computed, and says how often that was noted before.
  int sight(Key key);

  /// Room for a sighted subtree's grid, or null if there is none.
  void* claim(Key key);

  /// Says that the grids claimed since `begin` are filled. Only then can they be found.
  void commit();

 private:
  /// Subtrees whose keys fall on one entry push each other out, which only costs time.
  struct Entry {
    std::uint32_t tag = 0;
    std::uint16_t sightings = 0;
    std::uint16_t slot = 0;
  };

  struct Slot {
    Key key;
    std::uint64_t last_use = 0;
    bool filled = false;
  };

  Entry& entry(Key key) { return entries_[key.first % entry_count]; }
  std::byte* grid(std::size_t slot) const { return grids_ + slot * stride_; }

  static constexpr std::size_t entry_count = 1U << 15U;
  static constexpr std::size_t most_slots = 4096;

  std::size_t budget_;
  Buffer memory_;
  std::byte* grids_ = nullptr;
  std::size_t stride_ = 0;
  std::vector<Entry> entries_;
  std::vector<Slot> slots_;
  std::vector<std::size_t> claimed_;
  std::size_t hand_ = 0;
  std::uint64_t now_ = 0;
};

}  // namespace evoterra::gp::detail
