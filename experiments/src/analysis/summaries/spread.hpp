#pragma once

#include <cstddef>
#include <vector>

namespace evoterra::detail {

/// Up to `limit` places below `count`, evenly spread, with the first and the last.
inline std::vector<std::size_t> spread_over(std::size_t count, std::size_t limit) {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < count && i < limit; ++i) {
    places.push_back(count <= limit ? i : i * (count - 1) / (limit - 1));
  }
  return places;
}

}  // namespace evoterra::detail
