#include "evoterra/experiments/detail/slurm.hpp"

#include <fmt/core.h>

#include <cstdio>
#include <filesystem>

#include "arguments/experiment_arguments.hpp"
#include "evoterra/experiments/detail/ranks.hpp"
#include "evoterra/io/detail/text_reader.hpp"
#include "output.hpp"

namespace evoterra::cli {
namespace {

void declare_jobs(CommandLine& line, detail::SlurmJobs& jobs) {
  line.option("output,o", "OUT.h5", jobs.output, anything().required(),
              "The results; shards and their logs go to OUT.h5.shards/");
  line.option("jobs", "N", jobs.shards, at_least(1), "Submits an array of so many shards");
  line.option("nodes", "N", jobs.nodes, at_least(1),
              "Submits one job on so many nodes, under MPI; with --jobs, for each shard");
  line.option("launcher", "COMMAND", jobs.launcher,
              "What starts a rank on each of the --nodes; else srun --mpi=pmix");
  line.option("at-once", "N", jobs.at_once, at_least(1), "How many of them may run at one time");
  line.option("cores", "N", jobs.cores, at_least(1), "Cores for each shard, or on each node");
  line.option("time", "TIME", jobs.time,
              "Each job's limit, such as 4:00:00; one that needs longer requeues itself");
  line.option("warning", "SECONDS", jobs.warning_seconds, between(1, 65535),
              "How long before the limit a job stops; else 120, or less for a short limit");
  line.option("memory", "SIZE", jobs.memory, "For each job, on each node, such as 4G");
  line.option("partition", "NAME", jobs.partition, "Where the jobs run");
  line.option("account", "NAME", jobs.account, "Who is charged");
  line.option("sbatch", "OPTION", jobs.sbatch_options,
              "Any other option for all jobs: --sbatch=--qos=long");
  line.flag("extend", jobs.extend, "Goes on to a larger stop than the results have");
  line.flag("allow-different-build", jobs.allow_different_build,
            "Goes on with results that another build of evoterra began");
}

void submit_script(const std::string& script) {
  std::FILE* shell = ::popen("exec sh", "w");
  if (shell == nullptr) throw std::runtime_error("cannot start a shell");
  std::fwrite(script.data(), 1, script.size(), shell);
  if (::pclose(shell) != 0) throw std::runtime_error("sbatch did not take every job");
}

}  // namespace

int slurm_command(CommandLine& line) {
  namespace fs = std::filesystem;
  ExperimentArguments arguments;
  detail::SlurmJobs jobs;
  std::optional<std::string> prologue;
  bool submit = false;
  arguments.declare(line);
  declare_jobs(line, jobs);
  line.option("prologue", "FILE", prologue, "Shell commands that start each job: module load ...");
  line.flag("submit", submit, "Submit the jobs, and do not print the script");
  line.parse();

  const detail::Experiment experiment = arguments.load();
  const fs::path program = line.program();
  jobs.program = program.has_parent_path() ? fs::absolute(program) : program;
  jobs.experiment = fs::absolute(arguments.path);
  jobs.output = fs::absolute(jobs.output);
  jobs.overrides = arguments.overrides;
  jobs.name = experiment.name();
  if (prologue) jobs.prologue = detail::read_text(*prologue, 1);
  if (!fs::is_regular_file(jobs.experiment)) {
    throw InputError(jobs.experiment +
                     ": the jobs read the experiment later, so it must be a file");
  }
  if (jobs.shards > experiment.run_count()) {
    jobs.shards = experiment.run_count();
    note(fmt::format("The array has only as many jobs as there are runs: {}.", *jobs.shards));
  }
  if (jobs.nodes > 1U && !detail::Ranks::is_available()) {
    throw InputError("--nodes: this build has no MPI; install libopenmpi-dev and build again");
  }

  const std::string script = detail::submission_script(jobs);
  detail::check_outputs(jobs, experiment);
  if (submit) {
    submit_script(script);
    note(jobs.shards ? fmt::format("The logs go to {}.shards/", jobs.output)
                     : fmt::format("The log goes to {}.log", jobs.output));
  } else {
    print(script);
  }
  return exit_done;
}

}  // namespace evoterra::cli
