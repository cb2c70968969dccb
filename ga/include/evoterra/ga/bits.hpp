// Genomes of bits, and their space.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace evoterra::ga {

/// One byte for each bit, 0 or 1.
using BitString = std::vector<std::uint8_t>;

struct BitSpace {
  using Genome = BitString;
  static constexpr std::string_view name = "bits";

  std::size_t length = 0;

  /// As "0110". `parse` also takes a list, as "[0,1,1,0]".
  static std::string text(const BitString& genome);
  BitString parse(std::string_view text) const;
  void check(const BitString& genome) const;
  static std::string defaults();
};

}  // namespace evoterra::ga
