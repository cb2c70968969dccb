// The files that make or change land: mountains' layouts and tables, and erosion networks.

#include <algorithm>
#include <cmath>

#include "evoterra/fitness/detail/mountain_files.hpp"
#include "evoterra/fitness/network_erosion.hpp"
#include "fuzz/harness.hpp"

namespace fuzz {
namespace {

using evoterra::terrain::HeightMap;
using evoterra::terrain::Mountains;

template <class Read>
bool makes_mountains(const Read& read) {
  const auto heights = unless_refused([&] {
    Mountains mountains{.tiles = 2, .tile_size = 2};
    read(mountains);
    return mountains(1);
  });
  if (!heights) return false;
  require(std::ranges::all_of(heights->cells(), [](double one) { return std::isfinite(one); }),
          "the mountains' heights are finite");
  return true;
}

}  // namespace

bool mountain_layout(std::string_view bytes) {
  return makes_mountains([&](Mountains& mountains) {
    mountains.layout =
        evoterra::fitness::read_mountain_layout(scratch_file("layout.csv", bytes), mountains);
  });
}

bool mountain_tables(std::string_view bytes) {
  return makes_mountains([&](Mountains& mountains) {
    evoterra::fitness::read_mountain_tables(scratch_file("tables.json", bytes), mountains);
  });
}

/// A network's text, with the notes that say how it erodes.
bool erosion_network(std::string_view bytes) {
  const auto erosion =
      unless_refused([&] { return evoterra::fitness::NetworkErosion::parse(bytes); });
  if (!erosion) return false;

  HeightMap heights(3, 4);
  for (std::size_t i = 0; i < heights.size(); ++i) {
    heights.cells()[i] = static_cast<double>(i * 5 % 12) / 11;
  }
  evoterra::terrain::ErosionState state(heights);
  (*erosion)(state, erosion->stride());
  const auto is_in_range = [](double height) { return height > -1e-6 && height < 1 + 1e-6; };
  require(!erosion->is_flux() || std::ranges::all_of(state.height.cells(), is_in_range),
          "no height leaves the first range");
  return true;
}

}  // namespace fuzz
