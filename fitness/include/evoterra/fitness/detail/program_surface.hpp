#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "evoterra/gp/program.hpp"
#include "evoterra/terrain/grid.hpp"

namespace evoterra::fitness {

/// A terrain program as a surface without edges, in float64.
class ProgramSurface {
 public:
  /// Throws InputError if `text` is no program.
  ProgramSurface(std::string_view text, std::uint32_t noise_seed);

  /// A row for each y and a column for each x. Unlike a view, it takes the very coordinates, so a
  /// point has the same bits in every grid that holds it.
  terrain::HeightMap operator()(std::span<const double> xs, std::span<const double> ys) const;

 private:
  gp::Program program_;
  std::uint32_t noise_seed_;
};

}  // namespace evoterra::fitness
