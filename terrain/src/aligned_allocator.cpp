#include "evoterra/terrain/detail/aligned_allocator.hpp"

#include <sys/mman.h>

#include <memory>
#include <new>

namespace evoterra::terrain::detail {

constexpr std::align_val_t line_alignment{64};

void* allocate_cells(std::size_t bytes) {
  void* cells = operator new(bytes, line_alignment);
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

void free_cells(void* cells) { operator delete(cells, line_alignment); }

}  // namespace evoterra::terrain::detail
