#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <stop_token>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/experiment.hpp"
#include "storage/checkpoints.hpp"

namespace evoterra::detail {

/// One run while it is computed: its search and its history.
class RunTask {
 public:
  /// Sees a finished generation, and returns whether the run is to end with it.
  using Callback = std::function<bool(const Search&)>;

  RunTask(RunKey key, const Run& run, std::shared_ptr<const Model> model, StretchSink sink,
          Scheduler* scheduler = nullptr);

  /// Throws, with nothing changed, if the checkpoint is not one of this run.
  void resume(Checkpoint checkpoint);

  /// Runs to the end. If that throws, the state is that of the last whole generation.
  RunRecord finish(const Team& team, const std::stop_token& stop, const Callback& callback = {});

  /// These may be called from another thread meanwhile.
  Checkpoint checkpoint();
  Progress progress() const { return search_->progress(); }

  /// Whether it holds scores that the run did not have when it was started or resumed.
  bool has_new_scores(const Checkpoint& checkpoint) const;

 private:
  void record_generation();
  void record_while_locked();
  void add_rows(Stretch& stretch) const;

  RunKey key_;
  Run run_;
  std::shared_ptr<const Model> model_;
  std::unique_ptr<Search> search_;
  StretchSink sink_;
  std::int64_t first_generation_ = -1;
  std::size_t first_state_size_ = 0;
  std::mutex mutex_;  ///< Keeps the state from getting two generations ahead of these:
  History history_{.has_improvements = true};
  std::int64_t recorded_through_ = -1;
};

/// The record of a run that threw `error`.
RunRecord failure_of(RunKey key, const Run& run, const Progress& progress, std::string error);

/// The message of the exception that is being handled.
std::string current_error();

}  // namespace evoterra::detail
