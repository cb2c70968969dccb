#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "cma_es/distribution.hpp"
#include "evoterra/ga/cma_es.hpp"

namespace evoterra::ga {

/// Where the distribution lies among the genomes, and what becomes of samples beyond the bounds.
struct Placement {
  /// The change of a gene for an offset of 1.
  double unit(std::size_t gene) const {
    return sigma * (cma.space.range(gene)[1] - cma.space.range(gene)[0]);
  }

  bool folds() const { return cma.space.bounded && cma.boundary == CmaEs::Boundary::fold; }

  /// The shortest move of the mean to where a gene has the value `to`.
  double move(std::size_t gene, double to) const;

  double gene_at(std::size_t gene, double offset) const;
  RealVector genome_at(std::span<const double> offset) const;

  /// `drawn` is the offset of the sample whose place the genome has. A migrant may have taken it.
  Offset offset_of(const RealVector& genome, std::span<const double> drawn) const;

  /// How far a sample lay from the genome to which it was clamped: Mahalanobis's distance, squared.
  double overshoot(const RealVector& genome, const Offset& offset,
                   const Distribution& distribution) const;

  const CmaEs& cma;
  std::span<const double> mean;
  double sigma = 0;
};

}  // namespace evoterra::ga
