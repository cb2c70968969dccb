#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "evoterra/framework/random.hpp"
#include "evoterra/ga/relaxation.hpp"

namespace evoterra::ga {

/// Moves one of the genes `among` to a neighbouring whole number, or to another choice.
void step_one_gene(std::span<const GeneRange> genes, std::span<const std::size_t> among,
                   RealVector& reals, Random& random);

/// The genomes that need no other score, in a space without real genes. Of a space of up to 2^20
/// genomes, `marks` holds all that were ever added; of a larger one, only this object knows them.
class Visits {
 public:
  Visits(std::span<const GeneRange> genes, std::vector<std::uint64_t>& marks);

  /// Returns whether the genome that `reals` stand for is new.
  bool add(const RealVector& reals);

  /// Adds the genome, or if it is known, moves it to a new one that is near, as far as there is
  /// any.
  void add_new(RealVector& reals, std::span<const std::size_t> whole, Random& random);

  bool are_all_made() const { return size_ > 0 && marks_.back() == size_; }

 private:
  bool is_marked(std::uint64_t number) const { return (marks_[number / 64] >> (number % 64)) & 1U; }
  std::uint64_t number_of(const RealVector& reals) const;

  std::span<const GeneRange> genes_;
  std::uint64_t size_ = 0;             ///< Of the space; 0 if it is too large.
  std::vector<std::uint64_t>& marks_;  ///< A bit for each genome, and then their count.
  std::set<RealVector> recent_;
};

}  // namespace evoterra::ga
