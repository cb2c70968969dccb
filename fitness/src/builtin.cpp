#include "evoterra/fitness/builtin.hpp"

#include "bbob/parts.hpp"
#include "command/parts.hpp"
#include "erosion_network/parts.hpp"
#include "evoterra/fitness/detail/custom_terrain.hpp"
#include "evoterra/ga/parts.hpp"
#include "evoterra/gp/operators.hpp"
#include "mountains/parts.hpp"
#include "standard/parts.hpp"
#include "symbolic_regression/parts.hpp"
#include "terrain_program/parts.hpp"

namespace evoterra {

Registry builtin_registry() { return detail::builtin_registry({}); }

Registry detail::builtin_registry(const TerrainFunction& function) {
  Registry registry;
  ga::add_parts(registry);
  gp::add_programs(registry);
  fitness::add_standard_problems(registry);
  fitness::add_bbob(registry);
  fitness::add_terrain_program(registry, function);
  fitness::add_accessibility(registry);
  fitness::add_area_measures(registry);
  fitness::add_height_measures(registry);
  fitness::add_land_measures(registry);
  fitness::add_site_measures(registry);
  fitness::add_weighted_sum(registry);
  fitness::add_goals(registry);
  fitness::add_symbolic_regression(registry);
  fitness::add_erosion_network(registry);
  fitness::add_fractal_source(registry);
  fitness::add_file_source(registry);
  fitness::add_program_source(registry);
  fitness::add_mixed_source(registry);
  fitness::add_mountain_source(registry);
  fitness::add_mountain_tables(registry);
  fitness::add_command(registry);
  return registry;
}

}  // namespace evoterra
