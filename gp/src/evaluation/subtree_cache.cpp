#include "evaluation/subtree_cache.hpp"

#include <algorithm>

namespace evoterra::gp::detail {

void SubtreeCache::begin(std::size_t grid_bytes) {
  ++now_;
  claimed_.clear();
  if (stride_ == Buffer::padded<std::byte>(grid_bytes)) return;
  grids_ = memory_.reserve<std::byte>(budget_);
  entries_.resize(entry_count);
  stride_ = Buffer::padded<std::byte>(grid_bytes);
  slots_.assign(std::min(budget_ / stride_, most_slots), {});
  hand_ = 0;
}

const void* SubtreeCache::find(Key key) {
  const std::size_t slot = entry(key).slot;
  if (slot >= slots_.size() || !slots_[slot].filled || slots_[slot].key != key) return nullptr;
  slots_[slot].last_use = now_;
  return grid(slot);
}

int SubtreeCache::sight(Key key) {
  Entry& found = entry(key);
  const auto tag = static_cast<std::uint32_t>(key.second);
  if (found.tag != tag) found = {.tag = tag, .slot = found.slot};
  return found.sightings++;
}

void* SubtreeCache::claim(Key key) {
  // The least recently used of a few slots is nearly as good as that of all.
  constexpr std::size_t candidates = 16;
  if (slots_.empty()) return nullptr;
  std::size_t oldest = hand_;
  for (std::size_t tried = 0; tried < candidates; ++tried) {
    if (slots_[hand_].last_use < slots_[oldest].last_use) oldest = hand_;
    if (++hand_ == slots_.size()) hand_ = 0;
  }
  if (slots_[oldest].last_use == now_) return nullptr;
  slots_[oldest] = {.key = key, .last_use = now_};
  entry(key).slot = static_cast<std::uint16_t>(oldest);
  claimed_.push_back(oldest);
  return grid(oldest);
}

void SubtreeCache::commit() {
  for (const std::size_t slot : claimed_) slots_[slot].filled = true;
}

}  // namespace evoterra::gp::detail
