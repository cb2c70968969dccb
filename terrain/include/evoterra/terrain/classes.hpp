// Measures of a map of classes, such as kinds of land cover or bands of height.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "evoterra/terrain/areas.hpp"
#include "evoterra/terrain/grid.hpp"

namespace evoterra::terrain {

/// Any whole number names a class, except `no_class`.
using ClassMap = Grid<std::int32_t>;

/// Marks a cell with no data. It is not counted, has no edge, and belongs to no patch.
inline constexpr std::int32_t no_class = std::numeric_limits<std::int32_t>::min();

/// The classes that a raster's values name, with `no_class` for NaN. Throws InputError, with the
/// row and the column, at a value that is no whole number within ±(2³¹ − 1).
ClassMap to_classes(GridSpan<double> values);

/// The number of cells of each class that occurs, the lowest class first.
std::vector<std::size_t> class_counts(GridSpan<std::int32_t> classes);

/// Shannon's entropy, in nats, of classes with these numbers of cells; 0 if there are no cells.
double entropy(std::span<const std::size_t> counts);

/// Pairs of cells that share a side and differ in class. The map's border is no edge.
struct TotalEdge {
  std::size_t between_columns = 0;
  std::size_t between_rows = 0;

  std::size_t pairs() const { return between_columns + between_rows; }

  /// The side between two columns runs along y.
  double length(Spacing spacing) const {
    return static_cast<double>(between_columns) * spacing.y +
           static_cast<double>(between_rows) * spacing.x;
  }
};

TotalEdge total_edge(GridSpan<std::int32_t> classes);

/// The number of connected areas of one class.
std::size_t count_patches(GridSpan<std::int32_t> classes,
                          Neighbours neighbours = Neighbours::eight);

}  // namespace evoterra::terrain
