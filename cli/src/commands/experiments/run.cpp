#include <fmt/core.h>

#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "arguments/experiment_arguments.hpp"
#include "evoterra/experiments/detail/memory.hpp"
#include "evoterra/experiments/detail/ranks.hpp"
#include "evoterra/io/detail/stale_file.hpp"
#include "output.hpp"
#include "sweeps/progress_display.hpp"
#include "sweeps/signals.hpp"
#include "sweeps/summary.hpp"

namespace evoterra::cli {
namespace {

constexpr std::string_view how_to_resume =
    "evoterra: interrupted; the work so far is saved. Run the same command again to resume";

struct RunArguments {
  ExperimentArguments experiment;
  detail::SweepOptions options;
  bool dry_run = false;
  bool quiet = false;
  bool require_progress = false;

  explicit RunArguments(CommandLine& line) {
    std::optional<std::string> output, shard;
    experiment.declare(line);
    line.option("output,o", "OUT.h5", output, "The results; else EXP.h5 in the current folder");
    line.threads(options.threads);
    line.option("shard", "I/N", shard, "Computes share I of N, counted from 0, for merge to join");
    line.flag("extend", options.extend, "Goes on to a larger stop than the results have");
    line.flag("dry-run", dry_run, "Prints each case with its settings resolved, and runs nothing");
    line.flag("quiet", quiet, "Prints only warnings and errors");
    line.flag("require-progress", require_progress,
              "If interrupted before it has saved a new score, exits with 1 instead of 75");
    line.flag("allow-different-build", options.allow_different_build,
              "Goes on with results that another build of evoterra began");
    line.parse();

    if (shard) options.shard = detail::Shard::parse(*shard);
    std::string name = std::filesystem::path(experiment.path).stem();
    if (name == "-") name = "results";
    if (shard) name += fmt::format(".shard-{}-of-{}", options.shard.index, options.shard.count);
    options.output = output.value_or(name + ".h5");
  }
};

void print_cases(const detail::Experiment& experiment) {
  for (std::size_t number = 0; number < experiment.case_count(); ++number) {
    const std::string values = experiment.describe(number);
    const auto settings = nlohmann::ordered_json::parse(experiment.read_case(number).settings);
    print(fmt::format("// case {}{}{}\n{}\n// {}\n", number, values.empty() ? "" : ": ", values,
                      settings.dump(2), detail::need_in_words(experiment.memory_need(number))));
  }
  print(fmt::format("// {} cases x {} repeats = {} runs\n", experiment.case_count(),
                    experiment.repeats(), experiment.run_count()));
}

int report_interruption(ProgressDisplay& display, bool lacks_progress) {
  display.message(lacks_progress ? "evoterra: interrupted before any new score was saved"
                                 : how_to_resume);
  return lacks_progress ? exit_failed : exit_interrupted;
}

detail::SweepObserver observer_on(ProgressDisplay& display) {
  return {
      .note = [&](std::string_view text) { display.message(fmt::format("evoterra: {}", text)); }};
}

int report_end(const RunArguments& arguments, const detail::Tally& tally, bool computed) {
  const std::string& output = arguments.options.output;
  if (arguments.quiet && tally.failed == 0) return exit_done;
  const detail::Results results(output);
  if (!arguments.quiet) {
    print(summary_by_case(results));
    flush_output();
    if (const std::string lines = worker_lines(results); computed && !lines.empty()) {
      note(lines.substr(0, lines.size() - 1));
    }
    note(fmt::format("{}{} of {} runs are done; the results are in {}",
                     computed ? "" : "nothing to compute: ", tally.done, tally.total(), output));
  }
  if (tally.failed == 0) return exit_done;
  note(fmt::format("evoterra: {} of {} runs failed ({}); the same command tries them again",
                   tally.failed, tally.total(), runs_in_state(results, detail::RunState::failed)));
  return exit_failed;
}

/// Reading can take long, or wait for standard input, and there is nothing to save yet.
detail::Experiment load_unless_stopped(const RunArguments& arguments, const std::stop_token& stop) {
  const std::stop_callback leave(stop, [&] {
    ProgressDisplay display;
    std::_Exit(report_interruption(display, arguments.require_progress));
  });
  return arguments.experiment.load();
}

int lead_sweep(const RunArguments& arguments, detail::Ranks* ranks, const std::stop_token& stop) {
  const detail::Experiment experiment = load_unless_stopped(arguments, stop);
  ProgressDisplay display;
  detail::SweepObserver observer = observer_on(display);
  std::atomic<bool> lacks_progress = arguments.require_progress;
  observer.advanced = [&] { lacks_progress = false; };
  const auto end_interrupted = [&] {
    if (ranks != nullptr) ranks->leave();
    return report_interruption(display,
                               lacks_progress && (ranks == nullptr || !ranks->any_has_advanced()));
  };
  observer.stuck = [&] { std::_Exit(end_interrupted()); };
  bool computed = false;
  observer.progress = [&](const detail::SweepProgress& progress) {
    computed = true;
    if (!arguments.quiet) display.show(progress);
  };
  detail::Sharing share;
  if (ranks != nullptr) share = std::bind_front(&detail::Ranks::lead, ranks);
  try {
    const detail::Tally tally = run_sweep(experiment, arguments.options, observer, stop, share);
    display.clear();
    return detail::retry_if_stale([&] { return report_end(arguments, tally, computed); });
  } catch (const Interrupted&) {
    return end_interrupted();
  }
}

/// The root's exit code is that of the sweep.
int help_root(const RunArguments& arguments, detail::Ranks& ranks, const std::stop_token& stop) {
  ProgressDisplay display;
  detail::SweepObserver observer = observer_on(display);
  observer.advanced = [&] { ranks.note_advance(); };
  observer.stuck = [&] {
    ranks.leave();
    std::_Exit(exit_done);
  };
  try {
    ranks.follow([&](detail::Network& network) {
      help_sweep(arguments.experiment.load(), arguments.options, observer, stop, network);
    });
  } catch (const std::exception&) {
    report_error();
    return exit_failed;
  }
  return exit_done;
}

}  // namespace

int run_command(CommandLine& line) {
  RunArguments arguments(line);
  const std::stop_source stop;
  std::optional<StopOnSignals> signals;
  if (!arguments.dry_run) signals.emplace(stop);
  const std::unique_ptr<detail::Ranks> ranks = detail::Ranks::connect(
      arguments.options, {.threads = line.given("threads"), .shard = line.given("shard")}, stop,
      [](std::string_view text) { note(fmt::format("evoterra: {}", text)); });
  const bool is_root = !ranks || ranks->is_root();
  try {
    if (arguments.dry_run) {
      if (is_root) print_cases(arguments.experiment.load());
      return exit_done;
    }
    return is_root ? lead_sweep(arguments, ranks.get(), stop.get_token())
                   : help_root(arguments, *ranks, stop.get_token());
  } catch (const std::exception&) {
    return report_error();  // Before this rank waits for the others to end.
  }
}

}  // namespace evoterra::cli
