#include "evoterra/fitness/terrain_fitness.hpp"
#include "terrain_program/parts.hpp"
#include "terrain_program/terms/access.hpp"

namespace evoterra::fitness {
namespace {

/// How far the largest connected flat area is from the wanted size (Frade et al., equation 5).
struct Accessibility {
  Access access;
  double area = 0.8;

  template <class Real>
  Rating rate(terrain::GridSpan<Real> heights, terrain::Spacing spacing) const {
    return rate_repeated_line<Real>({heights}, spacing);
  }

  /// Across equal lines every difference is 0, as it is beyond the repeated border of one line. So
  /// each line has the same flat cells, and each area runs through all of them.
  template <class Real>
  Rating rate_repeated_line(evoterra::detail::RepeatedLine<Real> heights,
                            terrain::Spacing spacing) const {
    const std::size_t cells = access.cells(heights.line, spacing) * heights.repeats;
    return {terrain::accessibility_score(cells, heights.line.size() * heights.repeats, area),
            {{"accessible_cells", static_cast<double>(cells)}}};
  }

  static Rating worst() { return {worst_fitness, {{"accessible_cells", 0}}}; }
  static bool zero_is_best() { return true; }

  template <class Real>
  std::vector<Artifact> artifacts(terrain::GridSpan<Real> heights, terrain::Spacing spacing) const {
    return {access.drawn(access.area(heights, spacing))};
  }

  void declare(Settings& settings) {
    settings.add("area", area, above(0, 1), "The share of the cells that should be accessible");
    access.declare(settings);
  }
};

}  // namespace

void add_accessibility(Registry& registry) {
  registry.add(roles::terrain_fitness, "accessibility",
               "How far the largest connected flat area is from the wanted size", Accessibility{});
}

}  // namespace evoterra::fitness
