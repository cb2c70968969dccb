#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <stop_token>

namespace evoterra::detail {

/// How long a problem's code is waited for, after a request to stop.
inline constexpr double patience_seconds = 2;

/// Sleeps, unless a stop is requested first. Returns whether it slept to the end.
inline bool pause_for(double seconds, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, stop, std::chrono::duration<double>(seconds),
                                         [] { return false; });
  return !stop.stop_requested();
}

}  // namespace evoterra::detail
