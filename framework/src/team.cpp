#include "evoterra/framework/team.hpp"

#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <exception>
#include <limits>
#include <mutex>
#include <utility>
#include <vector>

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

/// With OMP_PROC_BIND or OMP_PLACES, OpenMP binds each thread to one place, counted from the first.
/// A problem's workers would inherit that, and processes that share a machine would share its first
/// cores. So while this object lives, its thread may run on all of OpenMP's places.
class UnboundThread {
 public:
  UnboundThread() {
    if (omp_get_proc_bind() == omp_proc_bind_false) return;
    if (sched_getaffinity(0, sizeof before_, before_.data()) != 0) return;
    Mask all{};
    for (int place = 0; place < omp_get_num_places(); ++place) {
      std::vector<int> cores(omp_get_place_num_procs(place));
      omp_get_place_proc_ids(place, cores.data());
      for (const int core : cores) CPU_SET_S(core, sizeof all, all.data());
    }
    changed_ = sched_setaffinity(0, sizeof all, all.data()) == 0;
  }
  UnboundThread(const UnboundThread&) = delete;
  UnboundThread& operator=(const UnboundThread&) = delete;
  ~UnboundThread() {
    if (changed_) sched_setaffinity(0, sizeof before_, before_.data());
  }

 private:
  using Mask = std::array<cpu_set_t, 8>;  // One set holds only 1,024 cores.

  Mask before_{};
  bool changed_ = false;
};

/// The count of free threads that includes this thread although its job has begun. Until a job
/// makes its first loop it may be about to end, and the loops of the others must leave work for it.
thread_local std::atomic<int>* counted_as_free = nullptr;

}  // namespace

void Team::each(int threads, const std::function<void(const Team&)>& job) {
  const int wanted = std::max(threads, 1);  // OpenMP may grant fewer.
  Team team;
  team.free_threads_ = wanted;
  FirstFailure failure;
  const UnboundThread caller;  // OpenMP may bind it as the team starts.
#pragma omp parallel num_threads(wanted) default(shared)
  {
    const UnboundThread member;
    if (omp_get_thread_num() == 0) team.free_threads_ -= wanted - omp_get_num_threads();
    std::atomic<int>* const outer = std::exchange(counted_as_free, &team.free_threads_);
    failure.attempt(0, [&] { job(team); });
    if (std::exchange(counted_as_free, outer) == nullptr) ++team.free_threads_;
      // At this barrier, a thread takes the tasks that for_each makes.
#pragma omp barrier
  }
  failure.rethrow();
}

void Team::lead(int threads, const std::function<void(const Team&)>& job) {
  Team team;
  FirstFailure failure;
  const UnboundThread caller;  // OpenMP may bind it as the team starts.
#pragma omp parallel num_threads(std::max(threads, 1)) default(shared)
  {
    const UnboundThread member;
    if (omp_get_thread_num() == 0) {
      team.free_threads_ = omp_get_num_threads() - 1;
      failure.attempt(0, [&] { job(team); });
    }
#pragma omp barrier
  }
  failure.rethrow();
}

void Team::for_each(std::size_t count, const std::function<void(std::size_t)>& body) const {
  if (counted_as_free == &free_threads_) --*std::exchange(counted_as_free, nullptr);

  // Alone for as long as no thread is free: one may come free in the middle of a slow loop.
  std::size_t done = 0;
  while (done < count &&
         (done + 1 == count || free_threads_.load(std::memory_order_relaxed) == 0)) {
    body(done++);
  }
  if (done == count) return;

  std::atomic<std::size_t> next = done;
  FirstFailure failure;
  const auto wanted = [&] { return std::min<std::size_t>(free_threads_, count - done - 1); };
  const auto do_share = [&] {
    const std::size_t seen = next;
    if (seen >= count) return false;
    // Shares shrink towards the end, so that the threads finish together.
    const std::size_t share = std::max<std::size_t>(1, (count - seen) / (4 * (wanted() + 1)));
    const std::size_t first = next.fetch_add(share);
    for (std::size_t index = first; index < std::min(first + share, count); ++index) {
      failure.attempt(index, [&] { body(index); });
    }
    return true;
  };
#pragma omp taskgroup
  {
    std::size_t helpers = 0;
    do {
      for (; helpers < wanted(); ++helpers) {
#pragma omp task default(shared)
        while (do_share()) continue;
      }
    } while (do_share());
  }
  failure.rethrow();
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): OpenMP copies it.
void Team::in_background(std::function<void()> task) {
#pragma omp task firstprivate(task)
  task();
}

void Team::for_ranges(std::size_t count, std::size_t longest,
                      const std::function<void(std::size_t, std::size_t)>& body) const {
  const auto helpers = static_cast<std::size_t>(free_threads_.load(std::memory_order_relaxed));
  const std::size_t share = helpers == 0 ? count : count / (4 * (helpers + 1));
  const std::size_t length = std::max<std::size_t>(1, std::min(share, longest));
  for_each((count + length - 1) / length,
           [&](std::size_t i) { body(i * length, std::min(count, (i + 1) * length)); });
}

}  // namespace evoterra
