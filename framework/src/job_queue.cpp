#include "evoterra/framework/detail/job_queue.hpp"

#include <condition_variable>
#include <deque>
#include <exception>
#include <map>
#include <mutex>
#include <utility>

namespace evoterra::detail {

struct JobQueue::Shared {
  void do_oldest(std::unique_lock<std::mutex>& lock) {
    const auto [name, work] = std::move(waiting.front());
    waiting.pop_front();
    ++under_way;
    lock.unlock();
    std::exception_ptr failure;
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    --under_way;
    done[name] = failure;
    finished.notify_all();
  }

  std::mutex mutex;
  std::condition_variable finished;
  std::deque<std::pair<const void*, std::function<void()>>> waiting;
  std::map<const void*, std::exception_ptr> done;
  int under_way = 0;
  int helpers = 0;
};

JobQueue::JobQueue(const Team& team) : team_(team), shared_(std::make_shared<Shared>()) {}

JobQueue::~JobQueue() {
  std::unique_lock lock(shared_->mutex);
  shared_->waiting.clear();
  shared_->finished.wait(lock, [&] { return shared_->under_way == 0; });
}

void JobQueue::submit(const void* name, std::function<void()> work) {
  {
    const std::scoped_lock lock(shared_->mutex);
    shared_->waiting.emplace_back(name, std::move(work));
    if (shared_->helpers >= team_.free_threads()) return;
    ++shared_->helpers;
  }
  Team::in_background([shared = shared_] {
    std::unique_lock lock(shared->mutex);
    while (!shared->waiting.empty()) shared->do_oldest(lock);
    --shared->helpers;
  });
}

void JobQueue::wait(const void* name) {
  std::unique_lock lock(shared_->mutex);
  while (!shared_->done.contains(name)) {
    if (shared_->waiting.empty()) {
      shared_->finished.wait(lock);
    } else {
      shared_->do_oldest(lock);
    }
  }
  if (const std::exception_ptr failure = shared_->done.extract(name).mapped()) {
    std::rethrow_exception(failure);
  }
}

}  // namespace evoterra::detail
