#include "evoterra/experiments/detail/progress_meter.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace evoterra::detail {
namespace {

/// "45s", "3m 07s", "2h 05m".
std::string duration_text(double seconds) {
  const auto whole = static_cast<long long>(std::min(seconds, 1e12));
  if (whole < 60) return fmt::format("{}s", whole);
  if (whole < 3600) return fmt::format("{}m {:02}s", whole / 60, whole % 60);
  return fmt::format("{}h {:02}m", whole / 3600, whole / 60 % 60);
}

}  // namespace

ProgressMeter::Reading ProgressMeter::read(const SweepProgress& progress, bool is_brief) {
  const auto now = std::chrono::steady_clock::now();
  if (!began_) began_ = now;
  const double seconds = std::chrono::duration<double>(now - *began_).count();
  const Tally& tally = progress.tally;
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
  const Timing& timing = progress.timing;
  if (is_brief && !timing.counts.empty()) {
    line += fmt::format("; {:.0f}% busy, {} each", 100 * timing.busy_share(),
                        seconds_in_words(timing.quantile(0.5)));
  }
  if (!progress.under_way.empty() && progress.under_way.front().progress.generation >= 0) {
    const RunUnderWay& first = progress.under_way.front();
    line += fmt::format("; run {}: generation {}, best {:.6g}", first.run,
                        first.progress.generation, first.progress.record);
  }
  if (!is_brief && !timing.counts.empty()) line += "; " + timing_in_words(timing);
  return {seconds, behind / total, std::move(line)};
}

}  // namespace evoterra::detail
