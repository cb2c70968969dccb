#pragma once

#include <cstddef>
#include <functional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/experiments/detail/experiment.hpp"
#include "evoterra/experiments/detail/network.hpp"
#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

struct SweepOptions {
  std::string output;
  int threads = 1;
  Shard shard;
  bool allow_different_build = false;
  int ranks_on_machine = 1;  ///< They share its memory.
  bool extend = false;       ///< Whether the output may hold the same runs with a smaller stop.
};

struct SweepProgress {
  Tally tally;
  std::size_t done_before = 0;         ///< Of `tally.done`, those that the output held already.
  std::vector<RunUnderWay> under_way;  ///< In this process.
  double share_under_way = 0;          ///< How much of those is behind them, counted in runs.
  Timing timing;                       ///< Of the runs that this process has begun.
  std::string advice;                  ///< If most workers are idle.
};

/// Each may be empty. They are called from several threads, and must not throw.
struct SweepObserver {
  std::function<void(const SweepProgress&)> progress;  ///< A few times a second.
  std::function<void(std::string_view)> note;          ///< A failed run, a damaged file.

  /// After a request to stop, all work is saved, but an evaluation has still not returned. The
  /// process may now end without waiting for it.
  std::function<void()> stuck;

  /// This process has finished a run, or has saved a checkpoint with new scores.
  std::function<void()> advanced;

  /// After each generation, and when a run resumes, on the run's thread. True ends that run, with
  /// the stop reason "callback". This one may throw Interrupted.
  std::function<bool(const Run&, const Case&, const Search&)> generation;
};

/// Starts the other ranks, calls `work` with the way to them, and returns when they are done.
using Sharing = std::function<void(const std::function<void(Network&)>& work)>;

/// Computes the runs that the output lacks or holds as failed, and then writes the file.
/// Throws InputError, with the output untouched, if that belongs to another experiment; and
/// Interrupted, with all work saved, after a request to stop.
Tally run_sweep(const Experiment& experiment, const SweepOptions& options,
                const SweepObserver& observer = {}, const std::stop_token& stop = {},
                const Sharing& share = {});

/// Computes runs for a `run_sweep` in another process, which has the same output.
void help_sweep(const Experiment& experiment, const SweepOptions& options,
                const SweepObserver& observer, const std::stop_token& stop, Network& network);

}  // namespace evoterra::detail
