#pragma once

namespace evoterra {
class Registry;
}

namespace evoterra::ga {

/// Offers the algorithms and operators of the vector genomes to experiment files.
void add_parts(Registry& registry);

}  // namespace evoterra::ga
