#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "evoterra/terrain/view.hpp"
#include "terrain_program/criteria.hpp"

namespace evoterra::fitness {

/// The land of `grid`, which has more than one cell, with `size` samples on its longer side.
terrain::View with_longer_side(const terrain::View& grid, std::size_t size);

/// The places at which a program is rated. Each has the size and the extent of the problem's grid.
struct Views {
  enum class Combine { mean, worst };

  std::size_t count = 1;
  std::size_t held_out = 0;
  Combine combine = Combine::mean;
  double distance = 10'000;
  std::optional<std::size_t> fine_size;
  std::uint64_t seed = 0;

  /// Those that steer a run, `grid` first.
  std::vector<terrain::View> scored(const terrain::View& grid) const;
  std::vector<terrain::View> unseen(const terrain::View& grid) const;

  /// `grid` with more samples, if a finer one is asked for.
  std::optional<terrain::View> finer(const terrain::View& grid) const;

  /// One score for those of several views. Descriptors and metrics are always means.
  TerrainScore combined(std::span<const TerrainScore> scores) const;

  void declare(Settings& settings, const terrain::View& grid);
};

}  // namespace evoterra::fitness
