// The heights at the corners of the patches. Knots are numbered over the whole world, so chunks
// that share one compute the same bits for it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "evoterra/world/height_source.hpp"
#include "evoterra/world/world.hpp"
#include "parameters.hpp"

namespace evoterra::world {

/// `count` by `count` knots, `stride` apart, from knot (x, y) on.
struct KnotSquare {
  int x = 0, y = 0, count = 0, stride = 1;
};

/// The heights before any edit. All are finite.
terrain::HeightMap natural_heights(const Parameters& parameters, const HeightSource& source,
                                   const KnotSquare& knots);

/// How far each edited knot has been raised in all.
class Edits {
 public:
  static constexpr std::size_t max_points = 50'000;
  static constexpr double max_rise = 10'000;

  /// Throws InputError, which names the edit by its place in the list, if one passes a limit.
  void add(std::span<const Edit> edits, const Parameters& parameters);

  std::vector<Edit> list(const Parameters& parameters) const;

  /// Calls `visit(row, column, rise)` for the edited knots of a square with a stride of 1.
  template <class Visit>
  void within(const KnotSquare& knots, Visit visit) const {
    for (int row = 0; row < knots.count; ++row) {
      const std::pair end{knots.y + row, knots.x + knots.count};
      for (auto edit = rises_.lower_bound({knots.y + row, knots.x});
           edit != rises_.end() && edit->first < end; ++edit) {
        visit(row, edit->first.second - knots.x, edit->second);
      }
    }
  }

 private:
  std::map<std::pair<int, int>, double> rises_;  ///< By y, then x.
};

}  // namespace evoterra::world
