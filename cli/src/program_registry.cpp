#include "experiment_arguments.hpp"

namespace evoterra::cli {

Registry program_registry() { return {}; }

}  // namespace evoterra::cli
