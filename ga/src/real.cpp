#include "evoterra/ga/real.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <cmath>

#include "evoterra/io/error.hpp"
#include "items.hpp"

namespace evoterra::ga {

bool RealSpace::is_open() const {
  const auto has_open_end = [](const Range& one) { return std::isinf(one[1] - one[0]); };
  return !bounded && std::ranges::any_of(limits, has_open_end);
}

std::string RealSpace::text(const RealVector& genome) {
  return fmt::format("[{}]", fmt::join(genome, ","));
}

RealVector RealSpace::parse(std::string_view text) const {
  if (auto own = parse_own_form ? parse_own_form(text) : std::nullopt) return std::move(*own);
  RealVector genome;
  for (const std::string_view item : items_of(text)) {
    const char* const end = item.data() + item.size();
    const char* const start = item.data() + (item.starts_with('+') && !item.starts_with("+-"));
    double gene = 0;
    const std::from_chars_result result = std::from_chars(start, end, gene);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(gene)) {
      throw InputError(fmt::format("gene {}: expected a finite number, but found \"{}\"",
                                   genome.size(), item.substr(0, 40)));
    }
    genome.push_back(gene);
  }
  if (genome.size() != length) {
    throw InputError(fmt::format("expected {} numbers, as in [0.5,-1,...], but found {}", length,
                                 genome.size()));
  }
  return genome;
}

void RealSpace::check(const RealVector& genome) const {
  if (genome.size() != length) {
    throw InputError(fmt::format("expected {} numbers, but found {}", length, genome.size()));
  }
  for (std::size_t i = 0; i < genome.size(); ++i) {
    if (!std::isfinite(genome[i])) {
      throw InputError(
          fmt::format("gene {}: expected a finite number, but found {}", i, genome[i]));
    }
    if (confined(i, genome[i]) == genome[i]) continue;
    throw InputError(fmt::format("gene {}: expected a number from {} to {}, but found {}", i,
                                 limit(i)[0], limit(i)[1], genome[i]));
  }
}

}  // namespace evoterra::ga
