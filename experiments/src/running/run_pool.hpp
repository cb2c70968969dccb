#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <memory>
#include <mutex>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/runner.hpp"
#include "running/part_writer.hpp"
#include "running/run_task.hpp"
#include "running/shared_cases.hpp"

namespace evoterra::detail {

/// The threads of one process that compute runs, and one more that saves their work. That one does
/// not wait for an evaluation, so a slow problem is saved as promptly as a quick one.
class RunPool {
 public:
  RunPool(const Experiment& experiment, std::filesystem::path folder,
          const SweepObserver& observer);

  /// Works until the queue is empty or `stop` is set. On return, all is in parts and checkpoints.
  /// Only `runs_at_once` of the threads take runs; the others help them.
  /// Throws if a part cannot be written, or ChangedInput.
  void work(RunQueue& queue, int threads, int runs_at_once, const std::stop_token& stop);

  /// Fills in the runs under way. May be called from another thread.
  void describe(SweepProgress& progress) const;

 private:
  using Clock = std::chrono::steady_clock;

  struct ActiveRun {
    Run run;
    std::shared_ptr<const Case> read;
    RunTask task;
    std::atomic<Clock::time_point> saved_at = Clock::now();
    std::mutex saving;  ///< For these:
    bool has_checkpoint = false;
    bool has_ended = false;
  };

  void take_runs(RunQueue& queue, const Team& team);
  std::shared_ptr<ActiveRun> start(const Run& run, const std::shared_ptr<const Case>& read);
  RunTask::Callback callback_of(const ActiveRun& active) const;
  void keep_record(ActiveRun* active, const RunRecord& record);
  RunKey key_of(const Run& run) const;

  /// If not, the sweep stops, and the work on this case since its last checkpoint must be dropped.
  bool has_its_inputs(const Case& read);
  void stop_for(const ChangedInput& change);

  void watch(const std::stop_token& finished);
  void save(ActiveRun& active);
  void save_older_than(double seconds);
  bool flush();
  std::vector<std::shared_ptr<ActiveRun>> active_runs() const;
  void note(const std::string& message) const;

  const Experiment& experiment_;
  std::filesystem::path folder_;
  const SweepObserver& observer_;
  SharedCases cases_;
  PartWriter parts_;
  std::set<std::string> resumable_;  ///< The ids of the runs that had a checkpoint at the start.
  std::stop_source stop_;
  std::atomic<std::size_t> failures_ = 0;
  std::atomic<bool> checkpoints_fail_ = false;
  mutable std::mutex mutex_;  ///< For these:
  std::set<std::shared_ptr<ActiveRun>> active_runs_;
  std::string write_error_;
  std::string changed_input_;
};

}  // namespace evoterra::detail
