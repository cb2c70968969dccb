#pragma once

#include <array>
#include <cstddef>

#include "evoterra/terrain/grid.hpp"

namespace evoterra::terrain {

/// The points at which an endless terrain is sampled. The first sample lies at `origin`, and the
/// last `extent` / `zoom` further on. Pairs are (x, y).
struct View {
  std::size_t rows = 128;
  std::size_t columns = 128;
  std::array<double, 2> extent{10, 10};
  double zoom = 1;
  std::array<double, 2> origin{0, 0};

  double x(std::size_t column) const { return origin[0] + offset(column, columns, extent[0]); }
  double y(std::size_t row) const { return origin[1] + offset(row, rows, extent[1]); }
  Spacing spacing() const { return {offset(1, columns, extent[0]), offset(1, rows, extent[1])}; }

  /// Throws InputError unless the size is allowed, the spacing positive and every point finite.
  void check() const;

  bool operator==(const View&) const = default;

 private:
  double offset(std::size_t index, std::size_t count, double length) const {
    const auto gaps = static_cast<double>(count > 1 ? count - 1 : 1);
    return static_cast<double>(index) * length / gaps / zoom;
  }
};

}  // namespace evoterra::terrain
