#include "evoterra/framework/detail/journal.hpp"

#include <ctime>

namespace evoterra::detail {
namespace {

constexpr std::int64_t slow_milliseconds = 30;
/// Scores that come faster than this are computed again at little more cost than keeping them.
constexpr std::uint64_t quick_scores_per_millisecond = 50;

/// A clock that is cheap enough to read after every evaluation.
std::int64_t coarse_milliseconds() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
}

}  // namespace

void Journal::begin() { slow_from_ = coarse_milliseconds() + slow_milliseconds; }

void Journal::end(std::span<const std::uint64_t> first_open) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(entries_, [&](const auto& entry) {
    const auto [island, evaluation] = entry.first;
    return island >= first_open.size() || evaluation < in_window + first_open[island];
  });
}

void Journal::note(Key key, const Score& score) {
  const auto allowance = static_cast<std::int64_t>(key.second / quick_scores_per_millisecond);
  if (key.second < in_window && coarse_milliseconds() < slow_from_ + allowance) return;
  const std::scoped_lock lock(mutex_);
  entries_.insert_or_assign(entries_.end(), key, score);
}

bool Journal::recall(Key key, Score& score) const {
  const std::scoped_lock lock(mutex_);
  const auto entry = entries_.find(key);
  if (entry == entries_.end()) return false;
  score = entry->second;
  return true;
}

void Journal::forget_if(const std::function<bool(const Score&)>& is_wrong) {
  const std::scoped_lock lock(mutex_);
  std::erase_if(entries_, [&](const auto& entry) { return is_wrong(entry.second); });
}

bool Journal::empty() const {
  const std::scoped_lock lock(mutex_);
  return entries_.empty();
}

Journal::Entries Journal::entries() const {
  const std::scoped_lock lock(mutex_);
  return entries_;
}

void Journal::reset(Entries entries) {
  const std::scoped_lock lock(mutex_);
  entries_ = std::move(entries);
}

}  // namespace evoterra::detail
