#include "evoterra/terrain/detail/aligned_allocator.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <memory>
#include <new>

namespace evoterra::terrain::detail {

// The C library's aligned allocation cannot reuse a freed block of the same size, so a run that
// makes a grid for each evaluation would keep growing. Here, the byte before the cells holds their
// distance from the start of a plain block.
void* allocate_cells(std::size_t bytes) {
  constexpr std::size_t line = 64;
  auto* const block = static_cast<unsigned char*>(operator new(bytes + line));
  const std::size_t distance = line - reinterpret_cast<std::uintptr_t>(block) % line;
  unsigned char* const cells = block + distance;
  cells[-1] = static_cast<unsigned char>(distance);
#ifdef MADV_HUGEPAGE
  // A large grid on huge pages is filled and swept faster. The system is free to say no.
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  void* start = cells;
  if (std::align(huge_page, huge_page, start, bytes) != nullptr) {
    ::madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);
  }
#endif
  return cells;
}

void free_cells(void* cells) {
  auto* const start = static_cast<unsigned char*>(cells);
  operator delete(start - start[-1]);
}

}  // namespace evoterra::terrain::detail
