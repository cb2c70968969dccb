#include "evoterra/ga/integer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/error.hpp"
#include "items.hpp"

namespace evoterra::ga {

IntegerVector IntegerSpace::lowest() const {
  IntegerVector genome(length);
  for (std::size_t i = 0; i < length; ++i) genome[i] = static_cast<std::int64_t>(gene(i).lowest);
  return genome;
}

std::string IntegerSpace::text(const IntegerVector& genome) {
  return fmt::format("[{}]", fmt::join(genome, ","));
}

IntegerVector IntegerSpace::parse(std::string_view text) const {
  constexpr GeneRange any{GeneRange::Kind::whole, -GeneRange::largest_whole,
                          GeneRange::largest_whole};
  IntegerVector genome;
  for (std::string_view item : items_of(text)) {
    if (item.starts_with('+') && !item.starts_with("+-")) item.remove_prefix(1);
    const auto number = evoterra::detail::number_in<double>(item);
    if (!number || !any.holds(*number)) {
      throw InputError(fmt::format("gene {}: expected a whole number, but found \"{}\"",
                                   genome.size(), item.substr(0, 40)));
    }
    genome.push_back(static_cast<std::int64_t>(*number));
  }
  check(genome);
  return genome;
}

void IntegerSpace::check(const IntegerVector& genome) const {
  if (genome.size() != length) {
    throw InputError(fmt::format("expected {} whole numbers, but found {}", length, genome.size()));
  }
  for (std::size_t i = 0; i < length; ++i) {
    if (gene(i).holds(static_cast<double>(genome[i]))) continue;
    throw InputError(fmt::format("gene {}: expected a whole number from {} to {}, but found {}", i,
                                 gene(i).lowest, gene(i).highest, genome[i]));
  }
}

}  // namespace evoterra::ga
