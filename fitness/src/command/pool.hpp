#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "command/worker.hpp"

namespace evoterra::fitness {

/// The workers of all cases of a sweep. One is started only when none is idle, so their number
/// follows that of the requests under way.
class WorkerPool {
 public:
  /// The use of one worker. Unless it is handed back, the worker is killed with its lease.
  using Lease = std::unique_ptr<Worker, std::function<void(Worker*)>>;

  WorkerPool() = default;
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  ~WorkerPool();

  /// Idle workers of this command are kept for as long as the result lives.
  std::shared_ptr<const Invocation> want(const Invocation& invocation);

  /// A worker, or none if `most` are still busy after `patience`.
  Lease lease(const Invocation& invocation, std::size_t most, std::chrono::milliseconds patience);
  void hand_back(Lease lease);

  /// Kills the worker, and starts another under the same lease.
  static void restart(Lease& lease);

  /// Each writes to standard error, within a limit that keeps a long sweep's log readable.
  void show_output(const std::string& errors);
  void show_failure(const std::string& message);
  void show_once(const std::string& hint);

 private:
  using Workers = std::vector<std::unique_ptr<Worker>>;

  Workers take_unwanted();
  void retire(const Workers& workers);
  void vacate();

  std::mutex mutex_;
  std::condition_variable vacancy_;
  Workers idle_;
  std::size_t busy_ = 0;
  std::vector<std::weak_ptr<const Invocation>> wanted_;

  std::atomic<std::size_t> output_bytes_ = 0;
  std::atomic<std::size_t> failures_ = 0;
  std::set<std::string> hints_shown_;
};

}  // namespace evoterra::fitness
