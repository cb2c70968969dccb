#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <span>
#include <utility>

#include "evoterra/framework/score.hpp"

namespace evoterra::detail {

/// The scores finished in the generation that is under way. A run that resumes breeds that
/// generation again, which gives the same genomes, and takes their scores from here.
class Journal {
 public:
  using Key = std::pair<std::uint64_t, std::uint64_t>;  ///< Island, and evaluation in its step.
  using Entries = std::map<Key, Score>;

  /// The evaluations of a window are numbered from here on, through all generations.
  static constexpr std::uint64_t in_window = std::uint64_t{1} << 62U;

  /// Marks the start of a generation.
  void begin();

  /// Forgets all but the windows' scores from `first_open` on, which has a number for each island.
  void end(std::span<const std::uint64_t> first_open);

  /// Keeps a score, unless it has no window and the generation has been too quick for that to pay.
  void note(Key key, const Score& score);

  /// Copies the score kept under `key`, if there is one.
  bool recall(Key key, Score& score) const;

  void forget_if(const std::function<bool(const Score&)>& is_wrong);

  bool empty() const;
  Entries entries() const;
  void reset(Entries entries);

 private:
  mutable std::mutex mutex_;
  Entries entries_;
  std::int64_t slow_from_ = 0;
};

}  // namespace evoterra::detail
