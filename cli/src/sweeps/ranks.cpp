#include "sweeps/ranks.hpp"

#include <cstdlib>

#include "evoterra/framework/error.hpp"

namespace evoterra::cli {
namespace {

/// MPI takes a good part of a second to start, so the launcher's variables are asked instead.
bool is_one_of_several_ranks() {
  const auto several = [](const char* variable) {
    const char* count = std::getenv(variable);
    return count != nullptr && std::strtol(count, nullptr, 10) > 1;
  };
  return several("OMPI_COMM_WORLD_SIZE") || several("PMI_SIZE") ||
         (std::getenv("PMIX_RANK") != nullptr && several("SLURM_STEP_NUM_TASKS"));
}

}  // namespace

std::unique_ptr<Ranks> Ranks::join([[maybe_unused]] std::stop_source stop) {
  if (!is_one_of_several_ranks()) return nullptr;
#ifdef EVOTERRA_MPI
  return join_by_mpi(std::move(stop));
#else
  throw InputError(
      "this build has no MPI; install libopenmpi-dev and build again, or give each process a "
      "--shard of its own");
#endif
}

}  // namespace evoterra::cli
