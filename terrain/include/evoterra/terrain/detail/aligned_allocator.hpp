#pragma once

#include <cstddef>
#include <new>

namespace evoterra::terrain::detail {

/// Starts an array on a cache line, so that a vector of its cells does not straddle two.
template <class T>
struct AlignedAllocator {
  using value_type = T;
  static constexpr std::align_val_t line{64};

  AlignedAllocator() = default;
  template <class Other>
  AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(operator new(count * sizeof(T), line)); }
  void deallocate(T* cells, std::size_t /*count*/) { operator delete(cells, line); }
  bool operator==(const AlignedAllocator&) const = default;
};

}  // namespace evoterra::terrain::detail
