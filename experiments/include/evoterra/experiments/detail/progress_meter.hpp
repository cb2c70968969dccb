#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "evoterra/experiments/detail/runner.hpp"

namespace evoterra::detail {

/// Puts a sweep's progress into words, and estimates the time that is left.
class ProgressMeter {
 public:
  struct Reading {
    double seconds = 0;  ///< Since the first reading.
    double share = 0;    ///< Of the sweep that is finished, from 0 to 1.
    std::string text;
  };

  /// A brief text is for a terminal's one line.
  Reading read(const SweepProgress& progress, bool is_brief = false);

 private:
  std::optional<std::chrono::steady_clock::time_point> began_;
  double share_at_start_ = -1;  ///< What resumed runs had behind them tells nothing of the speed.
};

}  // namespace evoterra::detail
