// Genomes of real numbers, and their spaces.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "evoterra/io/detail/hash.hpp"

namespace evoterra::ga {

using RealVector = std::vector<double>;

/// Real genes, each with a fitness index that scales its mutation (Chomątek and Rudnicki).
struct IndexedVector {
  static constexpr double lowest_index = 0.05;
  static constexpr double highest_index = 5;

  IndexedVector() = default;
  explicit IndexedVector(RealVector values) : genes(std::move(values)), indexes(genes.size(), 1) {}

  std::size_t size() const { return genes.size(); }
  std::uint64_t hash() const {
    return evoterra::detail::hash_bytes(std::as_bytes(std::span(genes)));
  }
  friend bool operator==(const IndexedVector&, const IndexedVector&) = default;
  static auto fields(auto& self) { return std::tie(self.genes, self.indexes); }

  RealVector genes;
  std::vector<double> indexes;
};

struct RealSpace {
  using Genome = RealVector;
  using Range = std::array<double, 2>;
  static constexpr std::string_view name = "real";

  std::size_t length = 0;
  /// The lowest and highest value that a gene starts with: one range for all, or one for each.
  std::vector<Range> ranges{{-1, 1}};
  /// Whether genes must also stay within their ranges.
  bool bounded = true;
  /// Mutation leaves a gene alone once its magnitude is below this.
  double frozen_below = 0;
  /// Reads the text form of a problem that has its own, or gives nothing for a text in another.
  std::function<std::optional<RealVector>(std::string_view)> parse_own_form;
  /// What genes must stay within if they are not `bounded`: nothing, one range for all, or one for
  /// each. An end may be infinite.
  std::vector<Range> limits{};

  const Range& range(std::size_t gene) const { return ranges[ranges.size() == 1 ? 0 : gene]; }

  /// The lowest and highest value that the gene may ever have.
  Range limit(std::size_t gene) const {
    constexpr double none = std::numeric_limits<double>::infinity();
    if (bounded) return range(gene);
    return limits.empty() ? Range{-none, none} : limits[limits.size() == 1 ? 0 : gene];
  }

  /// Whether one of `limits` has an infinite end.
  bool is_open() const;

  /// The nearest value that the gene may have.
  double confined(std::size_t gene, double value) const {
    const auto [lowest, highest] = limit(gene);
    return std::clamp(value, lowest, highest);
  }

  /// A JSON array. `parse` also takes the numbers without brackets, or with only spaces between.
  static std::string text(const RealVector& genome);
  RealVector parse(std::string_view text) const;
  void check(const RealVector& genome) const;
  static std::string defaults();
};

/// The text form holds the genes alone; a parsed genome's indexes are 1.
struct IndexedSpace : RealSpace {
  using Genome = IndexedVector;
  static constexpr std::string_view name = "indexed";
  static constexpr std::string_view other_genome =
      R"(for a "real" genome, set problem.encoding to "direct")";

  static std::string text(const IndexedVector& genome) { return RealSpace::text(genome.genes); }
  IndexedVector parse(std::string_view text) const { return IndexedVector(RealSpace::parse(text)); }
  void check(const IndexedVector& genome) const { RealSpace::check(genome.genes); }
};

}  // namespace evoterra::ga
