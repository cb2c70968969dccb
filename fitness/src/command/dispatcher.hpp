#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>

#include "command/pool.hpp"

namespace evoterra::fitness {

enum class OnFailure { worst, fail };

struct CommandSettings {
  Invocation invocation;
  std::optional<std::size_t> workers;
  std::optional<double> timeout = 600;
  int retries = 1;
  OnFailure on_failure = OnFailure::worst;
};

/// Gets the requests of one case answered: hands them to workers, tries again, and gives up on a
/// command that always fails. It may be called from many threads at once.
class Dispatcher {
 public:
  Dispatcher(CommandSettings settings, std::shared_ptr<WorkerPool> pool)
      : settings_(std::move(settings)),
        pool_(std::move(pool)),
        invocation_(pool_->want(settings_.invocation)) {}

  /// Gives a request that the run has had answered, perhaps in an earlier process; or an empty
  /// text.
  using CachedRequest = std::function<std::string()>;

  /// Waits for a worker and for its answer. An interruption kills the worker.
  Score ask(std::string request, bool obeys_constraints, const std::stop_token& interruption,
            const CachedRequest& cached_request);

  /// Throws if there have been failures, and never an answer.
  void require_an_answer();

 private:
  /// One request, while a worker has it.
  struct Task {
    std::string request;
    const std::stop_token& interruption;
    const CachedRequest& cached_request;
    WorkerPool::Lease worker;
    int failed_attempts = 0;
    bool troubled = false;
    bool is_probe = false;  ///< Asks again what was once answered, to see if the command works.
  };

  Reply await_reply(Task& task);
  Score succeed(Task& task, Score score);

  /// Each returns whether a new worker is to try the task's request.
  bool fail(Task& task, const Reply& reply);
  bool give_up(Task& task, const Reply& reply, const std::string& message);

  [[noreturn]] void abandon(std::string_view verdict, const std::string& message) const;

  CommandSettings settings_;
  std::shared_ptr<WorkerPool> pool_;
  std::shared_ptr<const Invocation> invocation_;

  std::mutex mutex_;
  std::string answered_request_;  ///< The first one; empty while there is none.
  std::string last_failure_;
  int suspicion_ = 0;  ///< Grows with every evaluation that is lost, until one succeeds.
};

}  // namespace evoterra::fitness
