#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "cma_es/distribution.hpp"
#include "evoterra/ga/cma_es.hpp"

namespace evoterra::ga {

/// The mean of a distribution that is centred on `genome`.
std::vector<double> mean_at(const CmaEs& cma, const RealVector& genome);

/// Where the distribution lies among the genomes, and what becomes of samples beyond the bounds.
class Placement {
 public:
  /// It refers to `cma` and `mean`.
  Placement(const CmaEs& cma, std::span<const double> mean, double sigma);

  /// The change of a gene for an offset of 1.
  double unit(std::size_t gene) const { return units_[gene]; }

  /// Writes the genome of a sample, and says whether it was clamped.
  bool place(std::span<const double> offset, RealVector& genome) const;

  /// Overwrites the offset of a sample with that of a migrant which has taken its place.
  void set_offset(const RealVector& genome, std::span<double> offset) const;

  /// How far a sample lay from the genome to which it was clamped: Mahalanobis's distance, squared.
  double overshoot(const RealVector& genome, std::span<const double> offset,
                   const Distribution& distribution) const;

 private:
  const CmaEs& cma_;
  std::span<const double> mean_;
  std::vector<double> units_;
  std::vector<double> lowest_, highest_;  ///< Finite; empty if samples are folded.
};

}  // namespace evoterra::ga
