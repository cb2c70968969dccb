#include "sweeps/progress_display.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "output.hpp"

namespace evoterra::cli {
namespace {

bool errors_go_to_a_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t error_terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressDisplay::ProgressDisplay() : is_terminal_(errors_go_to_a_terminal()) {}

void ProgressDisplay::show(const detail::SweepProgress& progress) {
  const std::scoped_lock lock(mutex_);
  if (!std::exchange(has_begun_, true) && progress.done_before > 0) {
    note(fmt::format("resuming: {} of {} runs are done", progress.done_before,
                     progress.tally.total()));
  }
  auto [seconds, share, line] = meter_.read(progress, is_terminal_);
  if (is_terminal_) {
    constexpr std::size_t bar = 20;
    const auto filled = static_cast<std::size_t>(bar * share);
    line = fmt::format("[{:-<{}}] {}", std::string(filled, '#'), bar, line);
    line.resize(std::min(line.size(), error_terminal_width() - 1));
    std::fputs(('\r' + line + "\x1b[K").c_str(), stderr);
    has_bar_ = true;
  } else if (seconds >= next_line_seconds_) {
    // Ever rarer, so that a sweep of days leaves a short log.
    next_line_seconds_ = seconds + std::clamp(seconds / 4, 2.0, 600.0);
    note(line);
  }
  if (!progress.advice.empty() && !std::exchange(has_advised_, true)) {
    erase_bar();
    note("evoterra: " + progress.advice);
  }
}

void ProgressDisplay::message(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  erase_bar();
  note(text);
}

void ProgressDisplay::clear() {
  const std::scoped_lock lock(mutex_);
  erase_bar();
}

void ProgressDisplay::erase_bar() {
  if (std::exchange(has_bar_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace evoterra::cli
