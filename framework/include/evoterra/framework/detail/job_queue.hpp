#pragma once

#include <functional>
#include <memory>

#include "evoterra/framework/team.hpp"

namespace evoterra::detail {

/// Jobs that the team's free threads do in the background, the oldest first. One thread submits
/// them and waits for them.
class JobQueue {
 public:
  explicit JobQueue(const Team& team);
  JobQueue(const JobQueue&) = delete;
  JobQueue& operator=(const JobQueue&) = delete;

  /// Drops the jobs that have not begun, and waits for the others.
  ~JobQueue();

  void submit(const void* name, std::function<void()> work);

  /// Does jobs itself until this one is done, and throws what it threw.
  void wait(const void* name);

 private:
  struct Shared;

  const Team& team_;
  std::shared_ptr<Shared> shared_;
};

}  // namespace evoterra::detail
