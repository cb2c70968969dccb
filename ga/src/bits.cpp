#include "evoterra/ga/bits.hpp"

#include <fmt/core.h>

#include "evoterra/io/error.hpp"
#include "items.hpp"

namespace evoterra::ga {

std::string BitSpace::text(const BitString& genome) {
  std::string digits;
  digits.reserve(genome.size());
  for (const std::uint8_t bit : genome) digits += bit == 0 ? '0' : '1';
  return digits;
}

BitString BitSpace::parse(std::string_view text) const {
  BitString genome;
  for (const std::string_view item : items_of(text)) {
    const std::size_t wrong = item.find_first_not_of("01");
    if (wrong != std::string_view::npos) {
      throw InputError(fmt::format("bit {}: expected 0 or 1, but found \"{}\"",
                                   genome.size() + wrong, item.substr(wrong, 20)));
    }
    for (const char digit : item) genome.push_back(digit == '1' ? 1 : 0);
  }
  check(genome);
  return genome;
}

void BitSpace::check(const BitString& genome) const {
  if (genome.size() != length) {
    throw InputError(
        fmt::format("expected {} bits, as in 0110..., but found {}", length, genome.size()));
  }
  for (std::size_t i = 0; i < length; ++i) {
    if (genome[i] <= 1) continue;
    throw InputError(fmt::format("bit {}: expected 0 or 1, but found {:d}", i, genome[i]));
  }
}

std::string BitSpace::defaults() {
  return R"({"algorithm": {"initialization": "uniform", "selection": {"size": 2},
    "crossover": {"type": "uniform", "probability": 0.9}, "mutation": "bit_flip"}})";
}

}  // namespace evoterra::ga
