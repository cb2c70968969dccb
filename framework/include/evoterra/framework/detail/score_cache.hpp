#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <mutex>
#include <string>
#include <string_view>

#include "evoterra/framework/score.hpp"
#include "evoterra/io/detail/digest.hpp"

namespace evoterra {
class Settings;
}

namespace evoterra::detail {

/// The scores that one run has been given, by the digests of their genomes. Safe for many threads.
class ScoreCache {
 public:
  explicit ScoreCache(std::size_t capacity) : capacity_(capacity) {}

  bool is_on() const { return capacity_ > 0; }

  /// Copies the score of this genome, if it is known.
  bool find(const Digest& genome, Score& score) const;

  /// Leaves out a failure, which may not come again. When it is full, the oldest score goes.
  void add(const Digest& genome, const Score& score);

  enum class Order { by_age, by_digest };
  std::string save(Order order) const;  ///< Empty if the cache is.
  void load(std::string_view bytes);

 private:
  void insert(const Digest& genome, std::string score);

  std::size_t capacity_;
  mutable std::mutex mutex_;              ///< For these:
  std::map<Digest, std::string> scores_;  ///< As bytes, which take less room.
  std::deque<Digest> oldest_first_;
};

/// An answer as it counts when it is used again: an attempt that was made good is not repeated.
Score reused(Score score);

/// Declares a problem's key `cache`, unless it has one of its own, and returns the capacity.
std::size_t declare_cache(Settings& problem, bool is_noisy);

}  // namespace evoterra::detail
