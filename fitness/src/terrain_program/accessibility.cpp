#include "evoterra/fitness/terrain_fitness.hpp"
#include "evoterra/terrain/areas.hpp"
#include "evoterra/terrain/slope.hpp"
#include "terrain_program/parts.hpp"

namespace evoterra::fitness {
namespace {

/// How far the largest connected flat area is from the wanted size (Frade et al., equation 5).
struct Accessibility {
  double max_slope_percent = 10;
  double area = 0.8;
  terrain::Neighbours neighbours = terrain::Neighbours::four;

  template <class Real>
  Rating rate(terrain::GridSpan<Real> heights, terrain::Spacing spacing) const {
    thread_local terrain::Mask flat;
    thread_local terrain::AreaFinder finder;
    terrain::mark_flat(heights, spacing, max_slope_percent, flat);
    const std::size_t cells = finder.largest(flat, neighbours);
    return {terrain::accessibility_score(cells, heights.size(), area),
            {{"accessible_cells", static_cast<double>(cells)}}};
  }

  static Rating worst() { return {worst_fitness, {{"accessible_cells", 0}}}; }

  template <class Real>
  std::vector<Artifact> artifacts(terrain::GridSpan<Real> heights, terrain::Spacing spacing) const {
    terrain::Mask flat;
    terrain::mark_flat(heights, spacing, max_slope_percent, flat);
    const terrain::Mask largest = terrain::AreaFinder().largest_mask(flat, neighbours);
    Artifact mask{.name = "accessible",
                  .shape = {heights.rows, heights.columns},
                  .labels = {{"kind", "mask"}, {"over", "heights"}, {"title", "Accessible area"}},
                  .numbers = {{"max_slope_percent", max_slope_percent}}};
    mask.values.reserve(heights.size());
    for (std::size_t row = 0; row < heights.rows; ++row) {
      for (std::size_t column = 0; column < heights.columns; ++column) {
        mask.values.push_back(largest(row, column) ? 1 : 0);
      }
    }
    return {mask};
  }

  void declare(Settings& settings) {
    settings.add("max_slope_percent", max_slope_percent, above(0),
                 "A cell is flat if its slope is below this");
    settings.add("area", area, above(0, 1), "The share of the cells that should be accessible");
    int count = 4;
    settings.add("neighbours", count, between(4, 8),
                 "4 joins cells by their sides, 8 by their corners too");
    settings.check(count == 4 || count == 8, "neighbours",
                   "expected 4 or 8, but found " + std::to_string(count));
    neighbours = count == 4 ? terrain::Neighbours::four : terrain::Neighbours::eight;
  }
};

}  // namespace

void add_accessibility(Registry& registry) {
  registry.add(roles::terrain_fitness, "accessibility",
               "How far the largest connected flat area is from the wanted size", Accessibility{});
}

}  // namespace evoterra::fitness
