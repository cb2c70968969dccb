#pragma once

#include <bit>
#include <cstddef>
#include <span>

namespace evoterra::terrain {

/// How a binary file stores one number.
struct CellType {
  char kind = 'f';  ///< As in NumPy: 'f' is a float, 'i' and 'u' are integers, 'b' is a truth.
  std::size_t bytes = 8;
  std::endian order = std::endian::little;

  bool is_known() const;

  /// Fills `numbers` from as many stored cells. The type must be known.
  void decode(const unsigned char* stored, std::span<double> numbers) const;
};

}  // namespace evoterra::terrain
