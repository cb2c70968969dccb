#pragma once

#include <algorithm>
#include <array>

namespace evoterra::world {

/// A vertex of the full grid, in steps from a chunk's origin.
struct GridPoint {
  int x, y;
};

using GridTriangle = std::array<GridPoint, 3>;

/// How a level of detail cuts a chunk into triangles. Each level has half the cells along a side of
/// the one before, but keeps every vertex on the chunk's border. So any two levels fit together.
class Tessellation {
 public:
  Tessellation(int steps, int level)
      : steps_(steps), cells_(std::max(2, (steps + (1 << level) - 1) >> level)) {}

  /// Along a side.
  int cells() const { return cells_; }

  /// The step at which a cell starts.
  int start(int cell) const { return cell * steps_ / cells_; }

  /// The cell that holds the step from `step` to the next; the nearest if none does.
  int cell_of(int step) const {
    return ((std::clamp(step, 0, steps_ - 1) + 1) * cells_ - 1) / steps_;
  }

  /// Calls `visit` with a cell's triangles: a fan from a corner that is not on the border.
  template <class Visit>
  void triangles(int column, int row, Visit visit) const {
    const Span x = span(column);
    const Span y = span(row);
    const GridPoint apex{x.inner, y.inner};
    const auto add = [&](GridPoint a, GridPoint b) {
      visit(x.direction == y.direction ? GridTriangle{apex, a, b} : GridTriangle{apex, b, a});
    };
    const int along_x = x.direction * (y.on_border ? 1 : x.size);
    const int along_y = y.direction * (x.on_border ? 1 : y.size);
    for (int at = x.outer; at != x.inner; at += along_x)
      add({at, y.outer}, {at + along_x, y.outer});
    for (int at = y.outer; at != y.inner; at += along_y)
      add({x.outer, at + along_y}, {x.outer, at});
  }

 private:
  /// A cell along one axis. Only its outer side can be on the chunk's border.
  struct Span {
    int outer, inner, direction, size;
    bool on_border;
  };

  Span span(int cell) const {
    const int low = start(cell);
    const int high = start(cell + 1);
    if (cell + 1 == cells_) return {high, low, -1, high - low, true};
    return {low, high, 1, high - low, cell == 0};
  }

  int steps_;
  int cells_;
};

}  // namespace evoterra::world
