// landscape and mountains.
#include <pybind11/stl.h>

#include <algorithm>
#include <optional>
#include <tuple>

#include "arrays.hpp"
#include "evoterra/terrain/landscape.hpp"
#include "evoterra/terrain/mountains.hpp"

namespace evoterra::python {
namespace {

py::array_t<std::int32_t> landscapes(std::size_t rows, std::size_t columns, std::size_t classes,
                                     std::optional<double> entropy,
                                     std::optional<std::size_t> total_edge,
                                     std::optional<double> epsilon, std::uint64_t seed,
                                     std::size_t count) {
  terrain::check_size(rows, columns);
  const terrain::Landscape landscape{rows, columns, classes, entropy, total_edge, epsilon};
  py::array_t<std::int32_t> maps({count, rows, columns});
  std::int32_t* next = maps.mutable_data();
  compute(1, [&](const Team&) {
    landscape.series(seed, count, [&](const terrain::ClassMap& map) {
      heed_signals();
      next = std::copy_n(map.row(0), map.size(), next);
    });
  });
  return maps;
}

using TypeTables = std::tuple<std::string, std::vector<double>, std::vector<std::vector<double>>>;

std::vector<TypeTables> paper_types() {
  std::vector<TypeTables> all;
  for (const terrain::MountainType& type : terrain::paper_mountain_types()) {
    all.emplace_back(type.name, type.values, type.probabilities);
  }
  return all;
}

Array mountains(const std::vector<TypeTables>& types, const std::optional<std::string>& only,
                std::vector<std::vector<std::string>> layout, std::size_t tiles,
                std::size_t tile_size, double starting_height, bool by_columns,
                std::uint64_t seed) {
  using enum terrain::Mountains::Parent;
  terrain::Mountains made{{},        std::move(layout), tiles,
                          tile_size, starting_height,   by_columns ? columns : rows};
  for (const auto& [name, values, probabilities] : types) {
    made.types.push_back({name, values, probabilities});
  }
  made.check();
  if (only) made.types = {made.type(*only)};
  terrain::HeightMap heights;
  compute(1, [&](const Team&) { heights = made(seed); });
  return array_of(std::move(heights));
}

}  // namespace

void bind_generators(py::module_& core) {
  core.def("landscapes", landscapes);
  core.def("paper_types", paper_types);
  core.def("mountains", mountains);
}

}  // namespace evoterra::python
