#include "drainage/flow.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace evoterra::terrain::drainage {
namespace {

std::vector<EdgeCell> edge_cells(GridSpan<double> heights) {
  const auto has_gap = [&](std::size_t row) {
    return std::any_of(heights.row(row), heights.row(row + 1),
                       [](double height) { return std::isnan(height); });
  };
  std::vector<EdgeCell> edge;
  bool gap_above = true;
  bool gap_here = has_gap(0);
  for (std::size_t row = 0; row < heights.rows; ++row) {
    const bool gap_below = row + 1 == heights.rows || has_gap(row + 1);
    const bool ends_only = !gap_above && !gap_here && !gap_below && heights.columns > 1;
    for (std::size_t column = 0; column < heights.columns;
         column += ends_only ? heights.columns - 1 : 1) {
      if (std::isnan(heights(row, column))) continue;
      EdgeCell found{static_cast<Cell>(row * heights.columns + column)};
      for (Direction to = 0; to < nowhere; ++to) {
        const std::size_t y = row + row_step[to];
        const std::size_t x = column + column_step[to];
        if (y < heights.rows && x < heights.columns && !std::isnan(heights(y, x))) {
          found.with_data |= 1U << to;
        }
      }
      if (found.with_data != 0xff) edge.push_back(found);
    }
    gap_above = std::exchange(gap_here, gap_below);
  }
  return edge;
}

/// For `Count` inner cells of a row. It has no branches, so that the compiler vectorises it.
template <std::ptrdiff_t Count, class Weight>
void point_cells_downhill(const double* here, std::ptrdiff_t first, std::ptrdiff_t columns,
                          const std::array<double, 9>& per_distance, Weight diagonal_weight,
                          Direction* directions) {
  std::array<int, Count> found;
#pragma omp simd
  for (std::ptrdiff_t index = 0; index < Count; ++index) {
    const std::ptrdiff_t column = first + index;
    const double per_diagonal = per_distance[0] * diagonal_weight(column);
    double steepest = 0;
    double chosen = nowhere;
#pragma GCC unroll 8
    for (int to = 0; to < nowhere; ++to) {
      const bool is_diagonal = row_step[to] != 0 && column_step[to] != 0;
      const double drop = here[column] - here[column + row_step[to] * columns + column_step[to]];
      const double slope = drop * (is_diagonal ? per_diagonal : per_distance[to]);
      chosen = slope > steepest ? to : chosen;
      steepest = slope > steepest ? slope : steepest;
    }
    found[index] = static_cast<int>(chosen);
  }
  // Apart, or the compiler would take as many cells at once as a vector has bytes.
#pragma omp simd
  for (std::ptrdiff_t index = 0; index < Count; ++index) {
    directions[first + index] = static_cast<Direction>(found[index]);
  }
}

/// For the inner cells of a row. The last block overlaps the one before, which leaves none over.
template <class Weight>
void point_row_downhill(const double* here, std::ptrdiff_t columns, const RowGeometry& geometry,
                        Weight weight, Direction* directions) {
  constexpr std::ptrdiff_t block = 16;
  const std::array<double, 9> per_distance = geometry.per_distance;
  const std::ptrdiff_t last = columns - 1 - block;
  for (std::ptrdiff_t column = 1; column < columns - 1; column += last < 1 ? 1 : block) {
    if (last < 1) {
      point_cells_downhill<1>(here, column, columns, per_distance, weight, directions);
    } else {
      point_cells_downhill<block>(here, std::min(column, last), columns, per_distance, weight,
                                  directions);
    }
  }
}

}  // namespace

RowGeometry::RowGeometry(Spacing spacing) : area(spacing.x * spacing.y) {
  for (Direction to = 0; to < nowhere; ++to) {
    const double x = column_step[to] * spacing.x;
    const double y = row_step[to] * spacing.y;
    per_distance[to] = 1 / std::sqrt(x * x + y * y);
  }
}

Flow::Flow(GridSpan<double> heights, std::vector<RowGeometry> rows)
    : neighbours(heights.columns),
      geometry(std::move(rows)),
      edge(edge_cells(heights)),
      directions(heights.size(), nowhere) {}

void Flow::point_downhill(GridSpan<double> heights, std::span<const float> diagonal_weights) {
  const auto columns = static_cast<std::ptrdiff_t>(heights.columns);
  for (std::size_t row = 1; row + 1 < heights.rows; ++row) {
    const auto point = [&](auto weight) {
      point_row_downhill(heights.row(row), columns, geometry[row], weight,
                         &directions[row * columns]);
    };
    if (diagonal_weights.empty()) {
      point([](std::ptrdiff_t) { return 1.0; });
    } else {
      point([weights = &diagonal_weights[row * columns]](std::ptrdiff_t x) { return weights[x]; });
    }
  }
  for (const EdgeCell& outlet : edge) directions[outlet.cell] = nowhere;
}

void Flow::accumulate(Grid<double>& area) {
  const auto size = static_cast<Cell>(directions.size());
  donors_.assign(size, 0);
  order_.resize(size + 1);
  for (std::size_t row = 0; row < area.rows(); ++row) {
    std::fill_n(area.row(row), area.columns(), geometry[row].area);
  }
  // Local copies, since a store of a byte could change any member.
  const Neighbours next = neighbours;
  const Direction* const to = directions.data();
  std::uint8_t* const donors = donors_.data();
  Cell* const order = order_.data();
  double* const areas = area.row(0);

  // A cell that points nowhere is its own donor, so it never joins the order.
  for (Cell cell = 0; cell < size; ++cell) ++donors[next(cell, to[cell])];
  std::size_t end = 0;
  for (Cell cell = 0; cell < size; ++cell) {
    order[end] = cell;
    end += donors[cell] == 0 ? 1 : 0;
  }
  for (std::size_t place = 0; place < end; ++place) {
    const Cell cell = order[place];
    const Cell below = next(cell, to[cell]);
    areas[below] += areas[cell];
    order[end] = below;
    end += --donors[below] == 0 ? 1 : 0;
  }
  ordered_ = end;
}

}  // namespace evoterra::terrain::drainage
