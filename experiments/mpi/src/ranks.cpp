// Reads a launcher's variables, since MPI takes a good part of a second to start.
#include "evoterra/experiments/detail/ranks.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <optional>
#include <string>

#include "evoterra/io/error.hpp"
#include "mpi_ranks.hpp"

namespace evoterra::detail {
namespace {

struct LauncherVariable {
  const char* name;
  long if_alone;  ///< Its value in a launch of one process: 1 for a count, 0 for a rank.
  bool is_total;  ///< Whether it counts all processes, so that no later variable need be asked.
};

/// srun comes last, since the other launchers may start their daemons with it.
constexpr LauncherVariable launcher_variables[] = {{"OMPI_COMM_WORLD_SIZE", 1, true},
                                                   {"PMI_SIZE", 1, true},
                                                   {"MV2_COMM_WORLD_SIZE", 1, true},
                                                   {"PALS_LOCAL_SIZE", 1, false},
                                                   {"PALS_RANKID", 0, false},
                                                   {"ALPS_APP_PE", 0, false},
                                                   {"PMI_RANK", 0, false},
                                                   {"PMIX_RANK", 0, false},
                                                   {"SLURM_STEP_NUM_TASKS", 1, true}};

struct Launch {
  std::string evidence;   ///< "NAME=VALUE", if a variable shows that there are several processes.
  bool is_alone = false;  ///< If neither, this may be rank 0 of a launcher that gives no total.
};

Launch read_launch() {
  for (const LauncherVariable& variable : launcher_variables) {
    const char* text = std::getenv(variable.name);
    if (text == nullptr) continue;
    const long value = std::strtol(text, nullptr, 10);
    if (value > variable.if_alone) return {fmt::format("{}={}", variable.name, value)};
    if (variable.is_total) return {.is_alone = true};
  }
  return {};
}

/// Without one of these interfaces, MPI would find this process alone, or abort it.
bool launcher_offers_mpi() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMI_SIZE") != nullptr ||
         std::getenv("PMIX_RANK") != nullptr;
}

}  // namespace

bool Ranks::is_available() {
#ifdef EVOTERRA_MPI
  return true;
#else
  return false;
#endif
}

std::unique_ptr<Ranks> Ranks::connect([[maybe_unused]] SweepOptions& options, Given given,
                                      [[maybe_unused]] const std::stop_source& stop,
                                      const Note& note) {
  const Launch launch = read_launch();
  if (launch.is_alone) return nullptr;
  const bool may_repeat_work = !launch.evidence.empty() && !given.shard;
#ifdef EVOTERRA_MPI
  if (launcher_offers_mpi()) {
    if (std::unique_ptr<Ranks> ranks = connect_by_mpi(options, given, stop, note)) return ranks;
  }
  constexpr std::string_view remedy =
      "start them with srun --mpi=pmix, or with the mpirun of the MPI that evoterra was built with";
#else
  if (may_repeat_work && launcher_offers_mpi()) {
    throw InputError(
        "this build has no MPI; install libopenmpi-dev and build again, or give each process a "
        "--shard of its own");
  }
  constexpr std::string_view remedy = "build evoterra with MPI, and start them with its mpirun";
#endif
  // Only a warning: the other processes may have other sweeps, or may not run evoterra at all.
  if (may_repeat_work) {
    note(fmt::format(
        "this is one of several processes ({}) that their launcher did not connect, so each "
        "computes its whole sweep. To share one sweep, {}; or give each a --shard I/N of its own, "
        "and merge the results",
        launch.evidence, remedy));
  }
  return nullptr;
}

}  // namespace evoterra::detail
