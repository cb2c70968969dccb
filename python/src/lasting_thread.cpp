#include "lasting_thread.hpp"

#include <omp.h>
#include <pthread.h>

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>

namespace evoterra::python {

#ifdef KMP_VERSION_MAJOR

namespace {

/// There are as many as have ever had a job at once.
class LastingThreads {
 public:
  std::future<void> start(const std::function<void()>& job) {
    const std::scoped_lock lock(mutex_);
    if (idle_ <= jobs_.size()) std::thread([this] { serve(); }).detach();
    added_.notify_one();
    return jobs_.emplace_back(job).get_future();
  }

 private:
  [[noreturn]] void serve() {
    while (true) {
      std::unique_lock lock(mutex_);
      ++idle_;
      added_.wait(lock, [this] { return !jobs_.empty(); });
      --idle_;
      std::packaged_task<void()> job = std::move(jobs_.front());
      jobs_.pop_front();
      lock.unlock();
      job();
    }
  }

  std::mutex mutex_;
  std::condition_variable added_;
  std::deque<std::packaged_task<void()>> jobs_;
  std::size_t idle_ = 0;
};

}  // namespace

void on_lasting_thread(const std::function<void()>& job) {
  // Never deleted, since its threads wait in it. A forked process has none of them.
  static auto* threads = new LastingThreads;
  [[maybe_unused]] static const int renewed =
      pthread_atfork(nullptr, nullptr, [] { threads = new LastingThreads; });
  threads->start(job).get();
}

#else

void on_lasting_thread(const std::function<void()>& job) { job(); }

#endif

}  // namespace evoterra::python
