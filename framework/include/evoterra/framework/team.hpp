#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

namespace evoterra {

/// The one pool of threads. Each thread first does a job of its own, such as taking runs from a
/// queue; a thread that has finished helps with the loops of the others.
class Team {
 public:
  /// A team of the calling thread alone.
  Team() = default;

  /// Calls `job` once on each of `threads` threads. Returns when all are done, and then throws the
  /// first exception that a job threw.
  static void each(int threads, const std::function<void(const Team&)>& job);

  /// Calls `job` on the calling thread, with `threads` - 1 others to help with its loops.
  static void lead(int threads, const std::function<void(const Team&)>& job);

  /// Calls `body` for 0 to `count` - 1, in any order, shared with the threads that are free. Loops
  /// may nest. If calls throw, the exception of the lowest index is thrown.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& body) const;

  /// The same for ranges `body(first, end)`, which are as long as `longest` when no thread is free.
  void for_ranges(std::size_t count, std::size_t longest,
                  const std::function<void(std::size_t, std::size_t)>& body) const;

  /// For the project's own use: how many threads have no job of their own, and a task for one of
  /// them that is not waited for. It must not throw.
  int free_threads() const { return free_threads_.load(std::memory_order_relaxed); }
  static void in_background(std::function<void()> task);

 private:
  std::atomic<int> free_threads_ = 0;
};

}  // namespace evoterra
