#pragma once

#include <cstddef>
#include <mutex>
#include <string>
#include <string_view>

#include "evoterra/experiments/detail/progress_meter.hpp"

namespace evoterra::cli {

/// Shows a sweep's progress on standard error: a bar on a terminal, plain lines in a log.
class ProgressDisplay {
 public:
  ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { clear(); }

  void show(const detail::SweepProgress& progress);
  void message(std::string_view text);

  /// Takes the bar off the terminal.
  void clear();

 private:
  void erase_bar();

  std::mutex mutex_;
  bool is_terminal_;
  bool has_bar_ = false;
  bool has_begun_ = false;
  bool has_advised_ = false;
  detail::ProgressMeter meter_;
  double next_line_seconds_ = 0;
};

}  // namespace evoterra::cli
