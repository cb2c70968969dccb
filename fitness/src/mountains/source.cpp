#include "evoterra/fitness/terrain_source.hpp"
#include "mountains/parts.hpp"

namespace evoterra::fitness {

void add_mountain_source(Registry& registry) {
  registry.add(roles::terrain_source, "mountains", "Boronina's tiles, grown by Markov chains",
               [](Settings& settings) -> TerrainSource {
                 terrain::Mountains mountains{.tiles = 8};
                 declare_mountains(settings, mountains);
                 return
                     [mountains](const TerrainRequest& request) { return mountains(request.seed); };
               });
}

}  // namespace evoterra::fitness
