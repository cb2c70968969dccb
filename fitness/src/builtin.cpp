#include "evoterra/fitness/builtin.hpp"

#include "evoterra/gp/operators.hpp"
#include "terrain_program/parts.hpp"

namespace evoterra {

Registry builtin_registry() {
  Registry registry;
  gp::add_programs(registry);
  fitness::add_terrain_program(registry);
  fitness::add_accessibility(registry);
  return registry;
}

}  // namespace evoterra
