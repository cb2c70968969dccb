#pragma once

#include <atomic>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "evoterra/experiments/detail/runner.hpp"
#include "running/run_queue.hpp"

namespace evoterra::detail {

/// Deals runs in the order of a list, and counts those that have ended.
class ListedRuns final : public RunQueue {
 public:
  ListedRuns(std::vector<std::size_t> runs, std::size_t done_before)
      : runs_(std::move(runs)), done_before_(done_before) {}

  std::optional<std::size_t> take() override {
    const std::size_t index = next_++;
    return index < runs_.size() ? std::optional(runs_[index]) : std::nullopt;
  }

  void report(std::size_t done, std::size_t failed) override {
    done_ += done;
    failed_ += failed;
  }

  SweepProgress progress() const {
    const std::size_t done = done_;
    const std::size_t failed = failed_;
    return {{done_before_ + done, failed, runs_.size() - done - failed}, done_before_};
  }

 private:
  std::vector<std::size_t> runs_;
  std::size_t done_before_;
  std::atomic<std::size_t> next_ = 0, done_ = 0, failed_ = 0;
};

}  // namespace evoterra::detail
