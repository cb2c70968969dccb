#include "cma_es/placement.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "cma_es/folding.hpp"
#include "valid_gene.hpp"

namespace evoterra::ga {
namespace {

bool folds(const CmaEs& cma) { return cma.space.bounded && cma.boundary == CmaEs::Boundary::fold; }

/// The shortest move of a gene's mean to where the gene has the value `to`.
double shortest_move(const CmaEs& cma, std::size_t gene, double from, double to) {
  return folds(cma) ? move_to(to, from, cma.space.range(gene)) : to - from;
}

}  // namespace

std::vector<double> mean_at(const CmaEs& cma, const RealVector& genome) {
  std::vector<double> mean = genome;
  for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += shortest_move(cma, i, mean[i], mean[i]);
  return mean;
}

Placement::Placement(const CmaEs& cma, std::span<const double> mean, double sigma)
    : cma_(cma), mean_(mean), units_(mean.size()) {
  for (std::size_t i = 0; i < mean.size(); ++i) {
    units_[i] = sigma * (cma.space.range(i)[1] - cma.space.range(i)[0]);
  }
  if (folds(cma)) return;
  constexpr double most = std::numeric_limits<double>::max();
  lowest_.resize(mean.size());
  highest_.resize(mean.size());
  for (std::size_t i = 0; i < mean.size(); ++i) {
    lowest_[i] = std::max(cma.space.limit(i)[0], -most);
    highest_[i] = std::min(cma.space.limit(i)[1], most);
  }
}

bool Placement::place(std::span<const double> offset, RealVector& genome) const {
  const std::size_t length = mean_.size();
  genome.resize(length);
  double* const genes = genome.data();
#pragma omp simd
  for (std::size_t i = 0; i < length; ++i) genes[i] = mean_[i] + units_[i] * offset[i];
  if (folds(cma_)) {
    fold_all(genome, cma_.space);
    return false;
  }
  std::int64_t kept_bounds = 0;
#pragma omp simd reduction(+ : kept_bounds)
  for (std::size_t i = 0; i < length; ++i) {
    kept_bounds += (genes[i] >= lowest_[i] ? 1L : 0L) + (genes[i] <= highest_[i] ? 1L : 0L);
  }
  if (kept_bounds == 2 * std::ssize(genome)) return false;
  for (std::size_t i = 0; i < length; ++i) {
    genes[i] = valid_gene(cma_.space, i, genes[i], cma_.space.range(i)[0]);
  }
  return true;
}

void Placement::set_offset(const RealVector& genome, std::span<double> offset) const {
  for (std::size_t i = 0; i < genome.size(); ++i) {
    offset[i] = unit(i) > 0 ? shortest_move(cma_, i, mean_[i], genome[i]) / unit(i) : 0;
  }
}

double Placement::overshoot(const RealVector& genome, std::span<const double> offset,
                            const Distribution& distribution) const {
  std::vector<double> beyond;
  for (std::size_t i = 0; i < genome.size(); ++i) {
    const double x = mean_[i] + unit(i) * offset[i];
    if (x == genome[i] || unit(i) == 0 || !std::isfinite(x)) continue;
    beyond.resize(genome.size());
    beyond[i] = (x - genome[i]) / unit(i);
  }
  if (beyond.empty()) return 0;
  const double distance = distribution.squared_distance(beyond);
  return std::isnan(distance) ? worst_fitness : distance;
}

}  // namespace evoterra::ga
