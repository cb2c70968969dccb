#pragma once

#include <cstddef>
#include <list>
#include <map>
#include <utility>

namespace evoterra::world {

/// Values whose sizes sum to at most a limit. The least recently used make way first.
template <class Key, class Value>
class Lru {
 public:
  explicit Lru(std::size_t limit) : limit_(limit) {}

  std::size_t limit() const { return limit_; }

  /// Counts as a use. Null if there is none.
  const Value* find(const Key& key) {
    const auto found = places_.find(key);
    if (found == places_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found->second);
    return &found->second->value;
  }

  /// Calls `evicted` with the key of each value that has to go, which is the new one itself if that
  /// alone is too large.
  template <class Evicted>
  void put(const Key& key, Value value, std::size_t size, Evicted evicted) {
    if (const auto old = places_.find(key); old != places_.end()) erase(old->second);
    if (size > limit_) return evicted(key);
    while (size_ + size > limit_) {
      evicted(entries_.back().key);
      erase(std::prev(entries_.end()));
    }
    entries_.push_front({key, std::move(value), size});
    places_[key] = entries_.begin();
    size_ += size;
  }

 private:
  struct Entry {
    Key key;
    Value value;
    std::size_t size;
  };
  using Place = typename std::list<Entry>::iterator;

  void erase(Place entry) {
    size_ -= entry->size;
    places_.erase(entry->key);
    entries_.erase(entry);
  }

  std::size_t limit_;
  std::size_t size_ = 0;
  std::list<Entry> entries_;  ///< The most recently used first.
  std::map<Key, Place> places_;
};

}  // namespace evoterra::world
