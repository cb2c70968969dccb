#include "evoterra/fitness/builtin.hpp"
#include "experiment_arguments.hpp"

namespace evoterra::cli {

Registry program_registry() { return builtin_registry(); }

}  // namespace evoterra::cli
