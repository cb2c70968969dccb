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

/// "45s", "3m 07s", "2h 05m".
std::string duration_text(double seconds) {
  const auto whole = static_cast<long long>(std::min(seconds, 1e12));
  if (whole < 60) return fmt::format("{}s", whole);
  if (whole < 3600) return fmt::format("{}m {:02}s", whole / 60, whole % 60);
  return fmt::format("{}h {:02}m", whole / 3600, whole / 60 % 60);
}

}  // namespace

ProgressDisplay::ProgressDisplay() : is_terminal_(errors_go_to_a_terminal()) {}

void ProgressDisplay::show(const detail::SweepProgress& progress) {
  const std::scoped_lock lock(mutex_);
  const detail::Tally& tally = progress.tally;
  if (!std::exchange(has_begun_, true)) {
    began_ = std::chrono::steady_clock::now();
    if (progress.done_before > 0) {
      note(fmt::format("resuming: {} of {} runs are done", progress.done_before, tally.total()));
    }
  }
  const double seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  const auto total = static_cast<double>(tally.total());
  const double behind = std::min(tally.done + tally.failed + progress.share_under_way, total);
  if (share_at_start_ < 0 && !progress.under_way.empty()) {
    share_at_start_ = progress.share_under_way;
  }
  const double gained = behind - progress.done_before - share_at_start_;

  std::string line = fmt::format("{}/{} runs", tally.done, tally.total());
  if (tally.failed > 0) line += fmt::format(", {} failed", tally.failed);
  line += ", " + duration_text(seconds);
  if (seconds >= 1 && share_at_start_ >= 0 && gained > 0 && tally.left > 0) {
    line += fmt::format(", about {} left", duration_text((total - behind) * seconds / gained));
  }
  if (!progress.under_way.empty() && progress.under_way.front().progress.generation >= 0) {
    const detail::RunUnderWay& first = progress.under_way.front();
    line += fmt::format("; run {}: generation {}, best {:.6g}", first.run,
                        first.progress.generation, first.progress.record);
  }

  if (is_terminal_) {
    constexpr std::size_t bar = 20;
    const auto filled = static_cast<std::size_t>(bar * behind / total);
    line = fmt::format("[{:-<{}}] {}", std::string(filled, '#'), bar, line);
    line.resize(std::min(line.size(), error_terminal_width() - 1));
    std::fputs(('\r' + line + "\x1b[K").c_str(), stderr);
    has_bar_ = true;
  } else if (seconds >= next_line_seconds_) {
    // Ever rarer, so that a sweep of days leaves a short log.
    next_line_seconds_ = seconds + std::clamp(seconds / 4, 2.0, 600.0);
    note(line);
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
