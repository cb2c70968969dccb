#include "evoterra/framework/team.hpp"

#include <omp.h>

#include <algorithm>
#include <exception>
#include <limits>
#include <mutex>

namespace evoterra {
namespace {

/// Carries an exception out of an OpenMP region. Keeping the one with the lowest index makes a
/// failure's message the same for any number of threads.
class FirstFailure {
 public:
  template <class Work>
  void attempt(std::size_t index, const Work& work) {
    if (index > index_.load(std::memory_order_relaxed)) return;
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (exception_ && index >= index_) return;
      index_ = index;
      exception_ = std::current_exception();
    }
  }

  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

 private:
  std::mutex mutex_;
  std::atomic<std::size_t> index_ = std::numeric_limits<std::size_t>::max();
  std::exception_ptr exception_;
};

}  // namespace

void Team::each(int threads, const std::function<void(const Team&)>& job) {
  Team team;
  FirstFailure failure;
#pragma omp parallel num_threads(std::max(threads, 1)) default(shared)
  {
    failure.attempt(0, [&] { job(team); });
    ++team.free_threads_;
    // At this barrier, a thread takes the tasks that for_each makes.
#pragma omp barrier
  }
  failure.rethrow();
}

void Team::lead(int threads, const std::function<void(const Team&)>& job) {
  Team team;
  FirstFailure failure;
#pragma omp parallel num_threads(std::max(threads, 1)) default(shared)
  {
    if (omp_get_thread_num() == 0) {
      team.free_threads_ = omp_get_num_threads() - 1;
      failure.attempt(0, [&] { job(team); });
    }
#pragma omp barrier
  }
  failure.rethrow();
}

void Team::for_each(std::size_t count, const std::function<void(std::size_t)>& body) const {
  // Alone for as long as no thread is free: one may come free in the middle of a slow loop.
  std::size_t done = 0;
  while (done < count &&
         (done + 1 == count || free_threads_.load(std::memory_order_relaxed) == 0)) {
    body(done++);
  }
  if (done == count) return;

  const std::size_t helpers = std::min<std::size_t>(free_threads_, count - done - 1);
  std::atomic<std::size_t> next = done;
  FirstFailure failure;
  const auto work = [&] {
    for (std::size_t seen = next; seen < count; seen = next) {
      // Shares shrink towards the end, so that the threads finish together.
      const std::size_t share = std::max<std::size_t>(1, (count - seen) / (4 * (helpers + 1)));
      const std::size_t first = next.fetch_add(share);
      for (std::size_t index = first; index < std::min(first + share, count); ++index) {
        failure.attempt(index, [&] { body(index); });
      }
    }
  };
#pragma omp taskgroup
  {
    for (std::size_t helper = 0; helper < helpers; ++helper) {
#pragma omp task default(shared)
      work();
    }
    work();
  }
  failure.rethrow();
}

}  // namespace evoterra
