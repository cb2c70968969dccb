#pragma once

#include <exception>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "call_queue.hpp"
#include "evoterra/experiments/detail/progress_meter.hpp"

namespace evoterra::python {

/// Runs a sweep on a thread of its own, so that Python's thread is free to hear Ctrl-C.
class BackgroundSweep {
 public:
  struct Order {
    std::string text, directory, origin;
    std::vector<std::string> overrides;
    detail::SweepOptions options;
    bool has_function = false;
    bool in_batches = false;
    std::string parts = "[]";  ///< See add_python_parts.
    bool has_callback = false;
  };

  explicit BackgroundSweep(Order order);
  BackgroundSweep(const BackgroundSweep&) = delete;
  BackgroundSweep& operator=(const BackgroundSweep&) = delete;

  /// Requests a stop, and does not wait for an evaluation that fails to heed it.
  ~BackgroundSweep();

  /// It closes when the sweep ends or is asked to stop.
  CallQueue& calls() const;

  void request_stop();

  /// Whether the sweep has ended; or, after a request to stop, has nothing more to save.
  bool wait(std::chrono::milliseconds patience) const;

  /// Those since the last call: failed runs, damaged files.
  std::vector<std::string> take_notes();

  /// The latest. Its text is empty until a run is computed.
  detail::ProgressMeter::Reading progress() const;

  /// Throws what ended the sweep, if anything did.
  void rethrow() const;

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::thread thread_;
};

}  // namespace evoterra::python
