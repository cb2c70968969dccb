// Genomes of whole numbers, and their space.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/ga/relaxation.hpp"

namespace evoterra::ga {

using IntegerVector = std::vector<std::int64_t>;

struct IntegerSpace {
  using Genome = IntegerVector;
  using Range = std::array<std::int64_t, 2>;
  /// The prefix keeps its parts apart from those of a user's own space called "integer".
  static constexpr std::string_view name = "ga::integer";
  static constexpr std::string_view type = "integer";

  std::size_t length = 0;
  /// The lowest and highest value of a gene: one range for all, or one for each.
  std::vector<Range> ranges{{0, 1}};

  GeneRange gene(std::size_t number) const {
    const Range& range = ranges[ranges.size() == 1 ? 0 : number];
    return {GeneRange::Kind::whole, static_cast<double>(range[0]), static_cast<double>(range[1])};
  }

  /// The genome whose genes all have their lowest value.
  IntegerVector lowest() const;

  /// A JSON array. `parse` also takes the numbers without brackets, or with only spaces between.
  static std::string text(const IntegerVector& genome);
  IntegerVector parse(std::string_view text) const;
  void check(const IntegerVector& genome) const;
  static std::string defaults();
};

}  // namespace evoterra::ga
