#pragma once

#include <cstddef>

namespace evoterra::terrain::detail {

void* allocate_cells(std::size_t bytes);
void free_cells(void* cells);

/// Starts an array on a cache line, so that a vector of its cells does not straddle two.
template <class T>
struct AlignedAllocator {
  using value_type = T;

  AlignedAllocator() = default;
  template <class Other>
  AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_cells(count * sizeof(T))); }
  void deallocate(T* cells, std::size_t /*count*/) { free_cells(cells); }
  bool operator==(const AlignedAllocator&) const = default;
};

}  // namespace evoterra::terrain::detail
