#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include "evoterra/experiments/detail/runner.hpp"
#include "running/part_writer.hpp"
#include "running/ranks/rank.hpp"
#include "running/run_task.hpp"
#include "running/score_queue.hpp"
#include "running/shared_cases.hpp"

namespace evoterra::detail {

/// The threads of one process that compute runs, and one more that saves their work. That one does
/// not wait for an evaluation, so a slow problem is saved as promptly as a quick one.
///
/// Runs that wait for a number of workers overlap: *extra* threads take as many as there are
/// workers, of which only as many compute at once as the pool has threads.
class RunPool {
 public:
  RunPool(const Experiment& experiment, std::filesystem::path folder, int threads,
          const SweepObserver& observer);

  /// Works until no run is left or `stop` is set. On return, all is in parts and checkpoints.
  /// At most `runs_that_fit` are under way at once; a thread without a run helps the others.
  /// Among ranks, there is a `network`, and only the root has `runs`.
  /// Throws if a part cannot be written, or ChangedInput.
  void work(RunQueue* runs, Network* network, std::size_t runs_that_fit,
            const std::stop_token& stop);

  /// Fills in the runs under way, and the timing. May be called from another thread.
  void describe(SweepProgress& progress) const;

 private:
  using Clock = std::chrono::steady_clock;

  struct ActiveRun {
    Run run;
    std::shared_ptr<const Case> read;
    std::unique_ptr<ScoreQueue::Client> client;  ///< If it has workers, or there are other ranks.
    RunTask task;
    Timing timing_before;  ///< Up to the checkpoint that it resumed from.
    std::atomic<Clock::time_point> saved_at = Clock::now();
    std::mutex saving;  ///< For these:
    bool has_checkpoint = false;
    bool has_ended = false;

    Timing timing() const;
  };

  void take_runs(const Team& team, bool is_extra);
  std::optional<std::size_t> next_run(bool is_extra);
  bool shares_workers(const Case& read) const;
  void add_extra_thread(const Case& read);
  void join_extra_threads();
  void forget(const std::shared_ptr<ActiveRun>& active, const Timing& timing);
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
  void save_group();
  void note_unsaved(const std::filesystem::path& path) const;  ///< While the error is handled.
  bool flush();
  std::vector<std::shared_ptr<ActiveRun>> active_runs() const;
  void note(const std::string& message) const;

  const Experiment& experiment_;
  std::filesystem::path folder_;
  const SweepObserver& observer_;
  SharedCases cases_;
  PartWriter parts_;
  GroupWriter groups_;  ///< Only the root of several ranks is given anything for it.
  int threads_;
  ScoreQueue scores_;
  std::optional<Rank> rank_;
  RunQueue* queue_ = nullptr;
  std::size_t runs_that_fit_ = 1;
  std::set<std::string> resumable_;  ///< The ids of the runs that had a checkpoint at the start.
  std::stop_source stop_;
  std::atomic<std::size_t> failures_ = 0;
  std::atomic<bool> checkpoints_fail_ = false;
  bool groups_fail_ = false;
  mutable std::mutex mutex_;  ///< For these:
  std::set<std::shared_ptr<ActiveRun>> active_runs_;
  std::size_t takers_ = 0;  ///< Threads that take runs, extra ones included.
  std::vector<std::thread> extra_threads_;
  std::set<std::size_t> deferred_runs_;  ///< Taken by an extra thread, and not for it.
  Timing ended_timing_;
  std::string write_error_;
  std::string changed_input_;
};

}  // namespace evoterra::detail
