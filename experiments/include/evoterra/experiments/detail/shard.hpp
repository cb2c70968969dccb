#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <tuple>

namespace evoterra::detail {

/// One of `count` shares of a sweep.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;

  /// Reads "I/N". Throws InputError.
  static Shard parse(std::string_view text);

  friend bool operator==(const Shard&, const Shard&) = default;
  static auto fields(auto& self) { return std::tie(self.index, self.count); }
};

/// The shard that computes a run. Shards differ by at most one run, each case's repeats go to
/// all shards in turn, and no run moves when the repeats are raised.
std::size_t shard_of(std::size_t case_number, std::size_t repeat, std::size_t cases,
                     std::size_t shards);

}  // namespace evoterra::detail
