#include <fmt/core.h>

#include <filesystem>

#include "evoterra/experiments/detail/cores.hpp"
#include "evoterra/experiments/detail/runner.hpp"
#include "evoterra/experiments/sweep.hpp"
#include "evoterra/io/detail/digest.hpp"
#include "evoterra/io/detail/warning.hpp"

namespace evoterra {

SweepResults run_experiment(const std::string& path, Registry registry,
                            const ExperimentOptions& options) {
  using namespace detail;
  if (options.threads < 0) {
    throw InputError(
        fmt::format("threads: {} is below 0, which means every core", options.threads));
  }
  const std::string program_hash = options.parts_id.empty()
                                       ? hash_file("/proc/self/exe")
                                       : digest_in_hex(digest_of(options.parts_id));
  const Experiment experiment =
      Experiment::load(path, options.overrides, std::move(registry), program_hash);
  undo_openmp_binding();
  const SweepOptions sweep{.output = options.output.empty()
                                         ? std::filesystem::path(path).stem().string() + ".h5"
                                         : options.output,
                           .threads = options.threads > 0 ? options.threads : available_cores(),
                           .allow_different_build = options.allow_different_build,
                           .extend = options.extend};
  const SweepObserver observer{.note = [](std::string_view text) { warn_once(std::string(text)); }};
  run_sweep(experiment, sweep, observer, options.stop);
  return SweepResults(sweep.output);
}

}  // namespace evoterra
