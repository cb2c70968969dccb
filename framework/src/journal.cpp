#include "evoterra/framework/detail/journal.hpp"

#include <ctime>

namespace evoterra::detail {
namespace {

constexpr std::int64_t slow_milliseconds = 30;

/// A clock that is cheap enough to read after every evaluation.
std::int64_t coarse_milliseconds() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
}

}  // namespace

void Journal::begin() { slow_from_ = coarse_milliseconds() + slow_milliseconds; }

void Journal::note(Key key, const Score& score) {
  if (coarse_milliseconds() < slow_from_) return;
  const std::scoped_lock lock(mutex_);
  entries_.insert_or_assign(key, score);
}

bool Journal::recall(Key key, Score& score) const {
  const std::scoped_lock lock(mutex_);
  const auto entry = entries_.find(key);
  if (entry == entries_.end()) return false;
  score = entry->second;
  return true;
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
