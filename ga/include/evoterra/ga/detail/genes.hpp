// Lets one operator serve plain vectors and those with fitness indexes.
#pragma once

#include <cstddef>
#include <vector>

#include "evoterra/ga/real.hpp"

namespace evoterra::ga::detail {

template <class Gene>
Gene gene(const std::vector<Gene>& genome, std::size_t i) {
  return genome[i];
}
inline double gene(const IndexedVector& genome, std::size_t i) { return genome.genes[i]; }

/// Sets a gene by crossover, which takes its fitness index back to 1.
template <class Gene>
void inherit(std::vector<Gene>& child, std::size_t i, Gene value) {
  child[i] = value;
}
inline void inherit(IndexedVector& child, std::size_t i, double value) {
  child.genes[i] = value;
  child.indexes[i] = 1;
}

}  // namespace evoterra::ga::detail
