#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <list>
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

/// Requests that wait for their scores.
struct Workload {
  std::size_t count = 0;
  std::function<std::string(std::size_t)> request;
  std::function<void(std::size_t, Score)> deliver;
  std::stop_token interruption;
  bool obeys_constraints = false;
  std::size_t sent = 0;
  std::size_t answered = 0;
};

/// Gets the requests of one case answered: hands them to workers, tries again, and gives up on a
/// command that always fails. It may be called from many threads at once.
class Dispatcher {
 public:
  Dispatcher(CommandSettings settings, std::shared_ptr<WorkerPool> pool)
      : settings_(std::move(settings)), pool_(std::move(pool)) {}

  /// One request, while a worker has it.
  struct Task {
    Workload* load = nullptr;
    std::size_t index = 0;
    std::string request;
    WorkerPool::Lease worker;
    int failed_attempts = 0;
    bool troubled = false;
    bool is_probe = false;  ///< Asks again what was once answered, to see if the command works.
  };

  /// The requests of one thread that are in flight. Its end kills the workers that still have one.
  struct Queue {
    std::deque<Workload*> unsent;
    std::list<Task> tasks;
  };

  /// Returns at once, having given requests to the workers that are free.
  void submit(Queue& queue, Workload& load);

  /// Keeps as many workers busy with the queue as it can get, until `load` is answered.
  void wait(Queue& queue, const Workload& load);

  /// Throws if there have been failures, and never an answer.
  void require_an_answer();

 private:
  void start_tasks(Queue& queue, std::chrono::milliseconds patience);

  /// Each returns whether the task is finished.
  bool advance(Task& task);
  bool succeed(Task& task, Score score);
  bool fail(Task& task, const Reply& reply);
  bool give_up(Task& task, const Reply& reply, const std::string& message);
  static bool try_again(Task& task);
  static bool finish(const Task& task, Score score);

  [[noreturn]] void abandon(std::string_view verdict, const std::string& message) const;

  CommandSettings settings_;
  std::shared_ptr<WorkerPool> pool_;

  std::mutex mutex_;
  std::string answered_request_;  ///< The first one; empty while there is none.
  std::string last_failure_;
  int suspicion_ = 0;  ///< Grows with every evaluation that is lost, until one succeeds.
};

}  // namespace evoterra::fitness
