#include "evoterra/experiments/detail/slurm.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "evoterra/experiments/detail/experiment.hpp"
#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/error.hpp"
#include "running/larger_stop.hpp"
#include "running/output_checks.hpp"
#include "running/sweep_definition.hpp"
#include "shell.hpp"

namespace evoterra::detail {
namespace {

constexpr std::string_view script_head = R"sh(#!/bin/sh
# Run this script to submit a sweep to Slurm. Run it again to go on with one that was stopped.
set -e

)sh";

constexpr std::string_view one_job_form = R"sh(submit() {{
  sbatch{options} {job}}}

job=$(submit)
echo "Submitted the sweep as job ${{job%;*}}"
)sh";

constexpr std::string_view array_form = R"sh(submit_shards() {{
  sbatch{shard_options} {shard_job}}}

submit_merge() {{
  sbatch{merge_options} \
    --dependency="afterany:$1" {merge_job}}}

mkdir -p {folder}
shards=$(submit_shards)
shards=${{shards%;*}}
echo "Submitted the shards as array job $shards"
merge=$(submit_merge "$shards")
echo "Submitted the merge as job ${{merge%;*}}"
)sh";

// A shell acts on a signal only between commands or in "wait", so the program runs in the
// background. Both srun and mpirun pass SIGUSR1 on to the ranks.
constexpr std::string_view run_job_form = R"sh(#!/bin/bash
evoterra_pid= out_of_time=
pass_on() {{ [ -z "$evoterra_pid" ] || kill -s "$1" "$evoterra_pid"; }}
trap 'out_of_time=yes; echo "The time limit is near."; pass_on USR1' USR1
{prologue}trap 'pass_on TERM' TERM
[ -z "$out_of_time" ] || {{ echo "No time was left for any work; raise --time." >&2; exit 1; }}

{launcher}{program} run {experiment}{overrides}{any_build}{extend} --require-progress \
  {target} &
evoterra_pid=$!
while kill -0 "$evoterra_pid" 2>/dev/null; do wait "$evoterra_pid"; done
wait "$evoterra_pid"
status=$?

# 75 means that the signal stopped the work, and that some new work is saved.
if [ -n "$out_of_time" ] && [ "$status" -eq 75 ]; then
  echo "Back into the queue, to go on from the checkpoint."
  scontrol requeue "{own_id}"
elif [ -n "$out_of_time" ] && [ "$status" -ne 0 ]; then
  echo "Not requeued. If the time was too short for any progress, raise --time." >&2
fi
exit "$status"
)sh";

constexpr std::string_view merge_job_form = R"sh(#!/bin/bash
{prologue}exec {program} merge {folder}/shard-{shard_numbers}.h5 -o {output}{any_build}
)sh";

/// The seconds in a time limit as sbatch reads it; 0 if there is no limit.
std::int64_t limit_in_seconds(const std::string& time) {
  if (time.empty() || time == "UNLIMITED" || time == "INFINITE") return 0;
  std::vector<std::int64_t> fields;
  std::string separators;
  bool valid = true;
  for (std::size_t start = 0; start <= time.size();) {
    const std::size_t end = std::min(time.find_first_of("-:", start), time.size());
    const auto field = number_in<int>(time.substr(start, end - start));
    valid = valid && field;
    fields.push_back(field.value_or(0));
    separators += time.substr(end, 1);
    start = end + 1;
  }
  const bool has_days = separators.starts_with('-');
  if (!valid || !std::string_view(has_days ? "-::" : "::").starts_with(separators)) {
    throw InputError(
        fmt::format("--time: expected MINUTES, MINUTES:SECONDS, HOURS:MINUTES:SECONDS "
                    "or DAYS-HOURS[:MINUTES[:SECONDS]], but found \"{}\"",
                    time));
  }
  constexpr std::int64_t units[] = {86400, 3600, 60, 1};
  const std::size_t first = has_days ? 0 : fields.size() == 3 ? 1 : 2;
  std::int64_t seconds = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) seconds += fields[i] * units[first + i];
  return seconds;
}

std::int64_t seconds_of_warning(const SlurmJobs& jobs) {
  constexpr std::int64_t ample = 120;
  const std::int64_t limit = limit_in_seconds(jobs.time);
  if (!jobs.warning_seconds) {
    return limit == 0 ? ample : std::clamp<std::int64_t>(limit / 4, 15, ample);
  }
  if (limit > 0 && *jobs.warning_seconds >= limit) {
    throw InputError(fmt::format("--warning: must be less than the {} seconds of --time", limit));
  }
  return *jobs.warning_seconds;
}

void check_sbatch_option(const std::string& option) {
  if (!option.starts_with('-')) {
    throw InputError(
        fmt::format("--sbatch: expected an option such as --qos=long, but found \"{}\"", option));
  }
  if (option.starts_with("--array") || option.starts_with("-a")) {
    throw InputError("--sbatch: the array is set by --jobs and --at-once");
  }
}

void check_shape(const SlurmJobs& jobs) {
  if (!jobs.shards && !jobs.nodes) {
    throw InputError("give --jobs N for an array of shards, or --nodes N for one job under MPI");
  }
  if (jobs.at_once && !jobs.shards) throw InputError("--at-once: needs --jobs");
  if (!jobs.launcher.empty() && !jobs.nodes) throw InputError("--launcher: needs --nodes");
}

/// A rank that exits with 75 must not get the others killed, for srun would then report the kill.
/// One that dies must end them, and --wait sees to that.
std::string launcher_of(const SlurmJobs& jobs) {
  if (!jobs.nodes) return {};
  if (!jobs.launcher.empty()) return jobs.launcher + " \\\n  ";
  return fmt::format("srun --mpi=pmix --cpus-per-task={} --kill-on-bad-exit=0 --wait=60 \\\n  ",
                     jobs.cores);
}

/// `own`, then what all jobs share, then the user's options, which so have the last word. The log's
/// path is the output's with `log` added.
std::string sbatch_options(const SlurmJobs& jobs, const std::string& log,
                           std::vector<std::string> own) {
  own.insert(own.end(), {"--parsable", "--open-mode=append"});
  // Slurm expands % in this path, and cannot be given a backslash together with a pattern.
  if (jobs.output.find('\\') == std::string::npos) {
    std::string& option = own.emplace_back("--output=");
    for (const char letter : jobs.output) option.append(letter == '%' ? 2 : 1, letter);
    option += log;
  }
  if (!jobs.time.empty()) own.push_back("--time=" + jobs.time);
  if (!jobs.memory.empty()) own.push_back("--mem=" + jobs.memory);
  if (!jobs.partition.empty()) own.push_back("--partition=" + jobs.partition);
  if (!jobs.account.empty()) own.push_back("--account=" + jobs.account);
  own.insert(own.end(), jobs.sbatch_options.begin(), jobs.sbatch_options.end());

  std::string text;
  for (const std::string& option : own) text += " \\\n    " + shell_word(option);
  return text;
}

}  // namespace

void check_outputs(const SlurmJobs& jobs, const Experiment& experiment) {
  SweepDefinition definition = definition_of(experiment, {}, {});
  const auto check = [&](const Output& output) {
    const OutputContents contents = output.open();
    definition.plan.extended_cases = extended_cases(contents, definition, jobs.extend);
    require_same_experiment(output, contents, definition);
    if (!jobs.allow_different_build) require_same_build(output, contents, definition.plan.origin);
  };
  const Output merged(jobs.output);
  check(merged);
  if (jobs.shards && std::ranges::any_of(definition.plan.extended_cases, &ExtendedCase::replaces)) {
    throw InputError(fmt::format(
        "{0}: holds the shorter runs, and a merge does not replace them. Move it away, so that the "
        "shards in {0}.shards are extended; or extend it itself, with --nodes and without --jobs",
        jobs.output));
  }
  merged.require_writable();

  const std::filesystem::path folder = jobs.output + ".shards";
  if (!jobs.shards || !std::filesystem::exists(folder)) return;
  if (!std::filesystem::is_directory(folder)) {
    throw InputError(folder.string() + ": is in the way of the folder for the shards; move it");
  }
  for (std::size_t index = 0; index < *jobs.shards; ++index) {
    definition.plan.shard = {index, *jobs.shards};
    check(Output(folder / fmt::format("shard-{}.h5", index)));
  }
}

std::string submission_script(const SlurmJobs& jobs) {
  check_shape(jobs);
  std::ranges::for_each(jobs.sbatch_options, check_sbatch_option);
  std::string overrides;
  for (const std::string& one : jobs.overrides) overrides += " \\\n  --set " + shell_word(one);
  const std::string folder = shell_word(jobs.output + ".shards");
  // A prologue's "set -e" must not end the job when the program is interrupted.
  const std::string prologue = jobs.prologue.empty() ? "" : '\n' + jobs.prologue + "\nset +e\n";
  const std::size_t shards = jobs.shards.value_or(1);
  const std::string shard_target = fmt::format(
      R"(--shard "$SLURM_ARRAY_TASK_ID/{}" -o {}/"shard-$SLURM_ARRAY_TASK_ID.h5")", shards, folder);
  const auto job = [&](std::string_view form) {
    return here_document(fmt::format(
        fmt::runtime(form), fmt::arg("prologue", prologue), fmt::arg("folder", folder),
        fmt::arg("launcher", launcher_of(jobs)), fmt::arg("program", shell_word(jobs.program)),
        fmt::arg("experiment", shell_word(jobs.experiment)), fmt::arg("overrides", overrides),
        fmt::arg("target", jobs.shards ? shard_target : "-o " + shell_word(jobs.output)),
        // The job id of an array's last task is that of the whole array.
        fmt::arg("own_id",
                 jobs.shards ? "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" : "$SLURM_JOB_ID"),
        fmt::arg("shard_numbers", fmt::format("{{0..{}}}", shards - 1)),
        fmt::arg("output", shell_word(jobs.output)),
        fmt::arg("extend", jobs.extend ? " --extend" : ""),
        fmt::arg("any_build", jobs.allow_different_build ? " --allow-different-build" : "")));
  };

  std::vector<std::string> options{"--job-name=" + jobs.name,
                                   fmt::format("--nodes={}", jobs.nodes.value_or(1)),
                                   jobs.nodes ? "--ntasks-per-node=1" : "--ntasks=1",
                                   fmt::format("--cpus-per-task={}", jobs.cores),
                                   fmt::format("--signal=B:USR1@{}", seconds_of_warning(jobs)),
                                   "--requeue"};
  const std::string head(script_head);
  if (!jobs.shards) {
    return head + fmt::format(fmt::runtime(one_job_form), fmt::arg("job", job(run_job_form)),
                              fmt::arg("options", sbatch_options(jobs, ".log", options)));
  }
  const std::string throttle = jobs.at_once ? fmt::format("%{}", *jobs.at_once) : "";
  options.push_back(fmt::format("--array=0-{}{}", shards - 1, throttle));
  const std::string shard_options = sbatch_options(jobs, ".shards/shard-%a.log", options);
  const std::string merge_options = sbatch_options(
      jobs, ".shards/merge.log", {"--job-name=" + jobs.name + "-merge", "--nodes=1", "--ntasks=1"});
  return head + fmt::format(fmt::runtime(array_form), fmt::arg("folder", folder),
                            fmt::arg("shard_options", shard_options),
                            fmt::arg("shard_job", job(run_job_form)),
                            fmt::arg("merge_options", merge_options),
                            fmt::arg("merge_job", job(merge_job_form)));
}

}  // namespace evoterra::detail
