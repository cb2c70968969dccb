#include "evoterra/fitness/detail/program_surface.hpp"

#include "evoterra/gp/text.hpp"
#include "evoterra/terrain/noise.hpp"
#include "terrain_program/inputs.hpp"

namespace evoterra::fitness {

ProgramSurface::ProgramSurface(std::string_view text, std::uint32_t noise_seed)
    : program_(gp::parse(text, terrain_primitives())), noise_seed_(noise_seed) {}

terrain::HeightMap ProgramSurface::operator()(std::span<const double> xs,
                                              std::span<const double> ys) const {
  terrain::HeightMap noise(uses_noise(program_) ? ys.size() : 0, xs.size());
  for (std::size_t row = 0; row < noise.rows(); ++row) {
    for (std::size_t column = 0; column < xs.size(); ++column) {
      noise(row, column) = terrain::noise(xs[column], ys[row], noise_seed_);
    }
  }
  terrain::HeightMap heights(ys.size(), xs.size());
  gp::Evaluator<double>(terrain_primitives(), ys.size(), xs.size(), {noise.cells(), xs, ys})
      .evaluate(program_, heights.cells());
  return heights;
}

}  // namespace evoterra::fitness
