#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace evoterra::detail {

class Experiment;

/// A sweep as a Slurm array of shards and a job that merges them, or as one job that writes the
/// output. Paths are absolute.
struct SlurmJobs {
  std::string program, experiment, output;
  std::vector<std::string> overrides;
  std::string name;
  std::optional<std::size_t> shards;
  std::optional<std::size_t> nodes;  ///< If given, a job is an MPI launch with a rank on each.
  std::string launcher;              ///< Shell words that start the ranks; empty for srun.
  std::optional<std::size_t> at_once;
  int cores = 1;
  std::string time, memory, partition, account;  ///< As sbatch takes them; empty for its defaults.
  std::optional<int> warning_seconds;            ///< Before the time limit.
  std::vector<std::string> sbatch_options;
  std::string prologue;  ///< Shell commands that start each job.
  bool allow_different_build = false;
  bool extend = false;
};

/// Throws InputError if the merge or a shard would refuse its output, after the wait in the queue.
void check_outputs(const SlurmJobs& jobs, const Experiment& experiment);

/// A shell script that submits the jobs. Throws InputError for an option that cannot work.
std::string submission_script(const SlurmJobs& jobs);

}  // namespace evoterra::detail
