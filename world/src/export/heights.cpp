// A range of chunks as a height raster.
#include "evoterra/world/detail/export.hpp"
#include "surface.hpp"
#include "tessellation.hpp"
#include "world_state.hpp"

namespace evoterra::world {

terrain::HeightMap World::heights(const ChunkRange& range, int level, const Team& team) const {
  check_chunks(range, level);
  const int cells = Tessellation(state_->parameters.steps(), level).cells();
  const std::size_t across = range.x1 - range.x0 + 1;
  const std::size_t down = range.y1 - range.y0 + 1;
  terrain::check_size(down * cells + 1, across * cells + 1);
  terrain::HeightMap heights(down * cells + 1, across * cells + 1);

  team.for_each(across * down, [&](std::size_t index) {
    const std::size_t x = index % across;
    const std::size_t y = index / across;
    const Surface surface(state_->parameters, state_->source, state_->edits,
                          range.x0 + static_cast<int>(x), range.y0 + static_cast<int>(y));
    std::vector<Surface::Place> places;
    for (int step = 0; step <= cells; ++step) places.push_back(surface.place(step, cells));
    // A shared border is written by the later chunk alone.
    for (int row = 0; row < cells + (y + 1 == down ? 1 : 0); ++row) {
      double* samples = heights.row(y * cells + row) + x * cells;
      for (int column = 0; column < cells + (x + 1 == across ? 1 : 0); ++column) {
        samples[column] = surface.at(places[column], places[row]).height;
      }
    }
  });
  return heights;
}

detail::RasterPlace detail::raster_place(const World& world, const ChunkRange& range, int level) {
  const Parameters& parameters = world.state().parameters;
  const double size = parameters.chunk_size;
  return {range.x0 * size, range.y0 * size, size / Tessellation(parameters.steps(), level).cells()};
}

double detail::share_cut_off(const World& world, const ChunkRange& range) {
  constexpr int samples = 32;
  const Parameters& parameters = world.state().parameters;
  const auto knots = [&](int first, int last) {
    const int curves = parameters.curves_per_chunk_size;
    std::vector<double> positions(samples);
    for (int i = 0; i < samples; ++i) {
      const int knot = i * (last - first + 1) * curves / (samples - 1);
      positions[i] = parameters.knot_position(first * curves + knot);
    }
    return positions;
  };
  const auto heights = world.state().source(knots(range.x0, range.x1), knots(range.y0, range.y1));
  double cut = 0;
  for (const double height : heights.cells()) {
    if (!(std::abs(height) <= parameters.max_height)) ++cut;
  }
  return cut / static_cast<double>(heights.size());
}

}  // namespace evoterra::world
