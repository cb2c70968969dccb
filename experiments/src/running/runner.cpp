#include "evoterra/experiments/detail/runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <thread>

#include "evoterra/experiments/detail/memory.hpp"
#include "evoterra/io/detail/stale_file.hpp"
#include "evoterra/io/error.hpp"
#include "running/earlier_runs.hpp"
#include "running/larger_stop.hpp"
#include "running/listed_runs.hpp"
#include "running/output_checks.hpp"
#include "running/pause.hpp"
#include "running/run_pool.hpp"
#include "running/sweep_definition.hpp"
#include "storage/differences.hpp"
#include "storage/output.hpp"

namespace evoterra::detail {
namespace {

/// How many of `runs` may be under way at once. `note` is told if memory holds back any thread.
std::size_t runs_at_once(const Experiment& experiment, const std::vector<std::size_t>& runs,
                         const SweepOptions& options,
                         const std::function<void(std::string_view)>& note) {
  const int threads = options.threads;
  const auto need_of = [&](std::size_t run) {
    return experiment.memory_need(run / experiment.repeats());
  };
  const MemoryNeed need =
      need_of(std::ranges::max(runs, {}, [&](std::size_t run) { return need_of(run).likely; }));
  const MemoryLimit limit = memory_limit();
  const double fit = runs_that_fit(need, limit, options.ranks_on_machine);
  const auto count = static_cast<double>(runs.size());
  if (fit >= count) return std::max<std::size_t>(runs.size(), threads);
  const auto at_once = static_cast<std::size_t>(std::max(fit, 1.0));
  if (note && fit < threads) {
    note(fmt::format(
        "{}; there are {} ({}), so {}", need_in_words(need), bytes_in_words(limit.bytes),
        limit.source,
        fit == 0 ? "it may not fit" : fmt::format("the threads share {} at a time", at_once)));
  }
  return at_once;
}

/// Brings one output up to date. Each round looks at what the output holds, and then either
/// computes what it lacks or writes the file: so neither damage nor a second process misleads it.
class SweepRunner {
 public:
  SweepRunner(const Experiment& experiment, const SweepOptions& options,
              const SweepObserver& observer, std::stop_token stop, Sharing share)
      : experiment_(experiment),
        options_(options),
        observer_(observer),
        stop_(std::move(stop)),
        share_(std::move(share)),
        output_(options.output),
        definition_(definition_of(experiment, options.shard, stop_)) {}

  Tally run() {
    constexpr int max_rounds = 10;
    for (int round = 0; round < max_rounds; ++round) {
      if (const std::optional<Tally> tally = retry_if_stale([&] { return play_round(); })) {
        return *tally;
      }
    }
    throw std::runtime_error(
        fmt::format("{}: finished work keeps disappearing from it", output_.folder().string()));
  }

 private:
  std::optional<Tally> play_round() {
    std::optional<ListedRuns> queue;
    {
      const OutputContents contents = output_.open();
      if (!has_begun_) {
        definition_.plan.extended_cases = extended_cases(contents, definition_, options_.extend);
      }
      require_same_experiment(output_, contents, definition_);
      // Stored cases are quicker to read than the experiment's.
      const bool stored = has_begun_ && contents.plan && matches(*contents.plan);
      const Results results(stored ? *contents.plan : definition_, contents.sources());
      require_no_foreign_runs(output_, results);
      for (const std::string& message : results.damage()) note_once(message);

      std::vector<std::size_t> runs = runs_to_do(results);
      if (runs.empty() && is_written(contents)) {
        output_.tidy(results, contents);
        return results.tally();
      }
      if (!has_begun_) require_room(experiment_, runs, memory_limit());
      std::optional<EarlierRuns> earlier = earlier_runs();
      if (!stored) {
        if (earlier) earlier->require_successors();
        const bool keeps_work = !earlier || !earlier->all_start_again(contents);
        if (!begin(contents, keeps_work) || runs.empty()) return std::nullopt;
      } else if (runs.empty()) {
        if (earlier && earlier->would_be_lost(results)) {
          note_once(output_.name() +
                    ": keeps the shorter runs until none of the longer ones fails");
          return results.tally();
        }
        return write_file(results, contents) ? std::optional(results.tally()) : std::nullopt;
      }
      // The earlier runs have listed their checkpoints, and must do so again.
      if (unpack_checkpoints(results) && earlier) earlier.emplace(output_, definition_.plan);
      discard_broken_checkpoints(*contents.parts);
      if (earlier) carry_over(*earlier, runs);
      runs_at_once_ = runs_at_once(experiment_, runs, options_,
                                   [&](std::string_view text) { note_once(std::string(text)); });
      queue.emplace(std::move(runs), results.tally().done);
    }
    compute(*queue);
    return std::nullopt;
  }

  std::optional<EarlierRuns> earlier_runs() const {
    if (definition_.plan.extended_cases.empty()) return std::nullopt;
    return EarlierRuns(output_, definition_.plan);
  }

  void carry_over(const EarlierRuns& earlier, const std::vector<std::size_t>& runs) {
    keeping_work([&] {
      for (const std::string& why : earlier.carry_over(experiment_, runs, stop_)) note_once(why);
      return true;
    });
  }

  bool matches(const SweepDefinition& stored) const {
    return is_same_sweep(stored, definition_.plan, experiment_);
  }

  bool is_written(const OutputContents& contents) const {
    return contents.file && contents.parts->empty() && contents.file->source->has_artifacts() &&
           matches(contents.file->definition);
  }

  /// Of runs with one id, only the first. Failed runs are tried once more.
  std::vector<std::size_t> runs_to_do(const Results& results) const {
    const SweepPlan& plan = results.plan();
    std::vector<std::size_t> runs;
    std::vector<bool> listed(plan.run_count());
    for (std::size_t run = 0; run < plan.run_count(); ++run) {
      const RunState state = results.state(run);
      if (state == RunState::done || (state == RunState::failed && has_computed_)) continue;
      if (!plan.owns(run) || listed[results.original(run)]) continue;
      listed[results.original(run)] = true;
      runs.push_back(run);
    }
    return runs;
  }

  /// The first change to the output. Its build matters only if the sweep `keeps_work` of it.
  bool begin(const OutputContents& contents, bool keeps_work) {
    Origin& origin = definition_.plan.origin;
    if (keeps_work && !options_.allow_different_build)
      require_same_build(output_, contents, origin);
    if (const auto definitions = contents.definitions(); keeps_work && !definitions.empty()) {
      add_builds(origin, definitions.front()->plan.origin);
    }
    if (!has_begun_) output_.require_writable();
    if (contents.plan_is_damaged) {
      note_once(fmt::format("{}: its plan is damaged, and is written again; no run is lost",
                            output_.folder().string()));
    }
    const bool begun = keeping_work([&] { return output_.set_plan(definition_, contents); });
    has_begun_ = has_begun_ || begun;
    return begun;
  }

  bool unpack_checkpoints(const Results& results) {
    const auto note = [this](const std::string& message) { note_once(message); };
    return keeping_work([&] { return output_.unpack_checkpoints(results, note); });
  }

  /// A checkpoint is of no use without the earlier history of its run.
  void discard_broken_checkpoints(const Parts& parts) {
    for (const auto& path : files_in(output_.folder(), checkpoint_extension)) {
      const std::optional<CheckpointRecord> record = read_checkpoint_record(path);
      if (!record || parts.holds(record->history)) continue;
      note_once(path.string() + ": its history is damaged; only that run starts again");
      std::filesystem::remove(path);
    }
  }

  void compute(ListedRuns& queue) {
    has_computed_ = true;
    RunPool pool(experiment_, output_.folder(), options_.threads, observer_);
    const auto report = [&] {
      if (!observer_.progress) return;
      SweepProgress progress = queue.progress();
      pool.describe(progress);
      observer_.progress(progress);
    };
    report();
    {
      const std::jthread steward([&](const std::stop_token& finished) {
        while (pause_for(0.2, finished)) {
          report();
          compact(finished);
        }
      });
      // Other processes help once. What they leave undone is done here.
      if (const Sharing share = std::exchange(share_, {})) {
        share([&](Network& network) { pool.work(&queue, &network, runs_at_once_, stop_); });
      } else {
        pool.work(&queue, nullptr, runs_at_once_, stop_);
      }
    }
    report();
    if (stop_.stop_requested()) throw Interrupted();
  }

  void compact(const std::stop_token& finished) {
    try {
      compact_parts(output_.folder(), finished);
    } catch (const std::exception& error) {
      note_once(fmt::format("{}: the parts cannot be joined, and stay as they are: {}",
                            output_.folder().string(), error.what()));
    }
  }

  bool write_file(const Results& results, const OutputContents& contents) {
    // A problem may be slow to draw, and the runs are safe in their parts.
    const std::jthread watcher([&](const std::stop_token& finished) {
      while (!stop_.stop_requested() && pause_for(0.1, finished)) continue;
      if (pause_for(patience_seconds, finished) && observer_.stuck) observer_.stuck();
    });
    SharedCases cases(experiment_);
    std::shared_ptr<const Case> read;
    const ArtifactSupply supply = [&](std::size_t run) {
      std::vector<Artifact> artifacts = results.artifacts(run);
      if (!artifacts.empty()) return artifacts;
      try {
        read = cases.get(run / results.plan().repeats);
        artifacts = read->model->artifacts(results.row(run).best);
        experiment_.require_unchanged_files(*read);
        require_storable(artifacts);
      } catch (const ChangedInput&) {
        throw;
      } catch (const StaleFile&) {
        throw;
      } catch (...) {
        if (stop_.stop_requested()) throw Interrupted();
        note_once(fmt::format("run {} gets no artifacts: {}", run, current_error()));
        artifacts.clear();
      }
      return artifacts;
    };
    return keeping_work([&] { return output_.finish(results, contents, supply, stop_); });
  }

  bool keeping_work(const std::function<bool()>& write) const {
    try {
      return write();
    } catch (const Interrupted&) {
      throw;
    } catch (const InputError&) {
      throw;
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(
          fmt::format("{}: cannot be written: {}. No finished run is lost, "
                      "and the same command goes on from here",
                      output_.name(), error.what()));
    }
  }

  void note_once(const std::string& message) {
    if (noted_.insert(message).second && observer_.note) observer_.note(message);
  }

  const Experiment& experiment_;
  const SweepOptions& options_;
  const SweepObserver& observer_;
  std::stop_token stop_;
  Sharing share_;
  Output output_;
  SweepDefinition definition_;
  std::size_t runs_at_once_ = 1;
  bool has_begun_ = false;
  bool has_computed_ = false;
  std::set<std::string> noted_;
};

}  // namespace

Tally run_sweep(const Experiment& experiment, const SweepOptions& options,
                const SweepObserver& observer, const std::stop_token& stop, const Sharing& share) {
  try {
    return SweepRunner(experiment, options, observer, stop, share).run();
  } catch (const ChangedInput& change) {
    throw ChangedInput(fmt::format(
        "{}, so the sweep has stopped. No finished run is lost, and none has used the new "
        "contents. "
        "Put the file back, and the same command goes on from here; or choose another output for "
        "the new file",
        change.what()));
  }
}

void help_sweep(const Experiment& experiment, const SweepOptions& options,
                const SweepObserver& observer, const std::stop_token& stop, Network& network) {
  const Output output(options.output);
  require_planned_experiment(output, definition_of(experiment, options.shard, {}));
  std::vector<std::size_t> runs(experiment.run_count());
  std::iota(runs.begin(), runs.end(), 0);
  const std::size_t at_once = runs_at_once(experiment, runs, options, {});
  RunPool(experiment, output.folder(), options.threads, observer)
      .work(nullptr, &network, at_once, stop);
}

}  // namespace evoterra::detail
