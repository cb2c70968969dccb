#pragma once

#include <array>
#include <csignal>
#include <stop_token>
#include <thread>

namespace evoterra::cli {

/// While it lives, SIGINT, SIGTERM and SIGUSR1 request a stop instead of ending the process.
/// Neither a limit on file sizes nor a closed pipe ends it: the write fails instead.
class StopOnSignals {
 public:
  explicit StopOnSignals(std::stop_source source);
  StopOnSignals(const StopOnSignals&) = delete;
  StopOnSignals& operator=(const StopOnSignals&) = delete;
  ~StopOnSignals();

 private:
  static constexpr std::array<int, 5> signals{SIGINT, SIGTERM, SIGUSR1, SIGXFSZ, SIGPIPE};

  std::array<struct sigaction, signals.size()> previous_{};
  std::jthread listener_;
};

}  // namespace evoterra::cli
