#pragma once

#include <condition_variable>
#include <cstdint>
#include <mutex>

namespace evoterra::detail {

/// Keeps the threads that compute to the number that --threads allows, however many others wait
/// for scores. They take their turns in the order in which they came.
class ThreadLimit {
 public:
  explicit ThreadLimit(int threads) : admitted_(threads) {}

  /// While it lives, its thread counts.
  class Computing {
   public:
    explicit Computing(ThreadLimit& limit) { limit.enter(); }
    Computing(const Computing&) = delete;
    Computing& operator=(const Computing&) = delete;
    ~Computing() { held_->leave(); }
  };

  /// While it lives, its thread does not count.
  class Waiting {
   public:
    Waiting() : limit_(held_) {
      if (limit_ != nullptr) limit_->leave();
    }
    Waiting(const Waiting&) = delete;
    Waiting& operator=(const Waiting&) = delete;
    ~Waiting() {
      if (limit_ != nullptr) limit_->enter();
    }

   private:
    ThreadLimit* limit_;
  };

 private:
  void enter() {
    std::unique_lock lock(mutex_);
    const std::uint64_t own = arrived_++;
    changed_.wait(lock, [&] { return own < admitted_; });
    held_ = this;
  }

  void leave() {
    held_ = nullptr;
    const std::scoped_lock lock(mutex_);
    ++admitted_;
    changed_.notify_all();
  }

  static inline thread_local ThreadLimit* held_ = nullptr;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::uint64_t arrived_ = 0;
  std::uint64_t admitted_;
};

}  // namespace evoterra::detail
