#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace evoterra::nn {

inline constexpr std::size_t tile_size = 128;

/// One feature of `tile_size` patterns.
struct alignas(64) Strip {
  std::array<float, tile_size> values{};
};

/// The inputs or the outputs of a batch. Patterns are kept in tiles, with a strip for each feature,
/// so that one vector instruction serves many patterns.
class Patterns {
 public:
  Patterns() = default;
  Patterns(std::size_t count, std::size_t features)
      : count_(count), features_(features), strips_(tiles() * features) {}

  std::size_t count() const { return count_; }
  std::size_t features() const { return features_; }
  std::size_t tiles() const { return (count_ + tile_size - 1) / tile_size; }

  Strip* tile(std::size_t index) { return strips_.data() + index * features_; }
  const Strip* tile(std::size_t index) const { return strips_.data() + index * features_; }

  float& operator()(std::size_t pattern, std::size_t feature) {
    return tile(pattern / tile_size)[feature].values[pattern % tile_size];
  }
  float operator()(std::size_t pattern, std::size_t feature) const {
    return tile(pattern / tile_size)[feature].values[pattern % tile_size];
  }

 private:
  std::size_t count_ = 0;
  std::size_t features_ = 0;
  std::vector<Strip> strips_;
};

}  // namespace evoterra::nn
