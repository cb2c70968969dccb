#include "cma_es/placement.hpp"

#include <cmath>

#include "cma_es/folding.hpp"
#include "valid_gene.hpp"

namespace evoterra::ga {

double Placement::move(std::size_t gene, double to) const {
  return folds() ? move_to(to, mean[gene], cma.space.range(gene)) : to - mean[gene];
}

double Placement::gene_at(std::size_t gene, double offset) const {
  const RealSpace& space = cma.space;
  double x = mean[gene] + unit(gene) * offset;
  if (folds() && std::isfinite(x)) x = folded(x, space.range(gene));
  return valid_gene(space, gene, x, space.range(gene)[0]);
}

RealVector Placement::genome_at(std::span<const double> offset) const {
  RealVector genome(offset.size());
  for (std::size_t i = 0; i < genome.size(); ++i) genome[i] = gene_at(i, offset[i]);
  return genome;
}

Offset Placement::offset_of(const RealVector& genome, std::span<const double> drawn) const {
  Offset offset{{drawn.begin(), drawn.end()}};
  for (std::size_t i = 0; i < genome.size() && !offset.foreign; ++i) {
    offset.foreign = genome[i] != gene_at(i, drawn[i]);
  }
  for (std::size_t i = 0; offset.foreign && i < genome.size(); ++i) {
    offset.values[i] = unit(i) > 0 ? move(i, genome[i]) / unit(i) : 0;
  }
  return offset;
}

double Placement::overshoot(const RealVector& genome, const Offset& offset,
                            const Distribution& distribution) const {
  if (folds() || offset.foreign) return 0;
  std::vector<double> beyond;
  for (std::size_t i = 0; i < genome.size(); ++i) {
    const double x = mean[i] + unit(i) * offset.values[i];
    if (x == genome[i] || unit(i) == 0 || !std::isfinite(x)) continue;
    beyond.resize(genome.size());
    beyond[i] = (x - genome[i]) / unit(i);
  }
  if (beyond.empty()) return 0;
  const double distance = distribution.squared_distance(std::move(beyond));
  return std::isnan(distance) ? worst_fitness : distance;
}

}  // namespace evoterra::ga
