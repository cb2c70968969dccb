// Maps integer and mixed genomes to real vectors and back, for what was made for real genes.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "evoterra/ga/real.hpp"

namespace evoterra::ga {

/// The values that one gene may have.
struct GeneRange {
  enum class Kind {
    real,
    logarithmic,  ///< A positive real number, which is searched by its logarithm.
    whole,
    choice  ///< A whole number whose neighbours are no more like it than any other.
  };

  /// Up to this, a double holds every whole number and every half.
  static constexpr double largest_whole = 1e15;

  Kind kind = Kind::real;
  double lowest = 0;
  double highest = 0;

  bool is_discrete() const { return kind == Kind::whole || kind == Kind::choice; }
  bool holds(double value) const;

  /// The real numbers that stand for the values. Each whole number has a stretch of length 1.
  RealSpace::Range relaxed() const;
  double to_real(double value) const;
  /// The nearest value. A logarithmic one may not get its last digits back.
  double from_real(double real) const;
};

template <class Space>
RealSpace relaxed(const Space& space) {
  RealSpace reals{.length = space.length, .ranges = std::vector<RealSpace::Range>(space.length)};
  for (std::size_t i = 0; i < space.length; ++i) reals.ranges[i] = space.gene(i).relaxed();
  return reals;
}

template <class Space>
RealVector to_reals(const Space& space, const typename Space::Genome& genome) {
  RealVector reals(space.length);
  for (std::size_t i = 0; i < space.length; ++i) reals[i] = space.gene(i).to_real(genome[i]);
  return reals;
}

template <class Space>
typename Space::Genome from_reals(const Space& space, std::span<const double> reals) {
  typename Space::Genome genome = space.lowest();
  for (std::size_t i = 0; i < space.length; ++i) genome[i] = space.gene(i).from_real(reals[i]);
  return genome;
}

}  // namespace evoterra::ga
