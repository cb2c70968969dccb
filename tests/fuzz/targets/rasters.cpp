// The raster formats that no library reads for us.

#include <algorithm>
#include <cmath>

#include "evoterra/terrain/ground.hpp"
#include "evoterra/terrain/raster.hpp"
#include "fuzz/harness.hpp"

namespace fuzz {
namespace {

using evoterra::terrain::Raster;

std::optional<Raster> raster_in(const std::string& name, std::string_view bytes) {
  const std::filesystem::path path = scratch_file(name, bytes);
  return unless_refused([&] { return evoterra::terrain::read_raster(path); });
}

Raster written_and_read(const Raster& raster, const std::string& name) {
  evoterra::terrain::write_raster(raster, scratch_folder() / name);
  Raster again = evoterra::terrain::read_raster(scratch_folder() / name);
  require(again.heights.rows() == raster.heights.rows() &&
              again.heights.columns() == raster.heights.columns(),
          "the raster's size reads back");
  return again;
}

bool has_sized_cells(const std::optional<Raster>& raster) {
  if (!raster) return false;
  const auto cell = unless_refused([&] { return evoterra::terrain::GroundSpacing(*raster)(0); });
  if (!cell) return false;
  require(cell->x > 0 && cell->y > 0 && std::isfinite(cell->x + cell->y), "the cells have a size");
  return true;
}

}  // namespace

bool ascii_grid(std::string_view bytes) {
  const std::optional<Raster> read = raster_in("in.asc", bytes);
  if (!read) return false;
  require(!describe_invalid(*read), "each cell is a finite height or a declared gap");
  const Raster again = written_and_read(*read, "out.asc");
  require(same_numbers(again.heights.cells(), read->heights.cells()), "the heights read back");
  require(again.placement->cell == read->placement->cell, "the cell size reads back");
  return true;
}

bool aux_file(std::string_view bytes) {
  scratch_file("described.asc.aux.xml", bytes);
  return has_sized_cells(raster_in("described.asc", "ncols 2 nrows 2 1 2 3 4"));
}

bool projection(std::string_view bytes) {
  scratch_file("projected.prj", bytes);
  return has_sized_cells(raster_in(
      "projected.asc", "ncols 2 nrows 2 xllcorner 10 yllcorner 40 cellsize 0.25 1 2 3 4"));
}

bool npy(std::string_view bytes) {
  const std::optional<Raster> read = raster_in("in.npy", bytes);
  if (!read) return false;
  const Raster again = written_and_read(*read, "out.npy");
  require(same_numbers(again.heights.cells(), read->heights.cells()), "the heights read back");
  return true;
}

/// The input is the side file with the labels, a zero byte, and the levels.
bool raw(std::string_view bytes) {
  const std::string_view labels = bytes.substr(0, bytes.find('\0'));
  scratch_file("in.raw.txt", labels);
  const std::optional<Raster> read =
      raster_in("in.raw", bytes.substr(std::min(labels.size() + 1, bytes.size())));
  if (!read) return false;
  require(!describe_invalid(*read), "each cell is a finite height or a declared gap");
  const Raster again = written_and_read(*read, "out.raw");
  require(again.placement == read->placement, "the placement reads back");
  for (std::size_t cell = 0; cell < again.heights.size(); ++cell) {
    require(std::isnan(again.heights.cells()[cell]) == std::isnan(read->heights.cells()[cell]),
            "the gaps read back");
  }
  return true;
}

}  // namespace fuzz
