#include "evoterra/experiments/detail/timing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/experiments/detail/results.hpp"
#include "evoterra/io/detail/json.hpp"

namespace evoterra::detail {
namespace {

constexpr double bins_in_a_doubling = 8;

/// The setting that puts more evaluations in flight. A window of 8 times the workers keeps most of
/// them busy even when a few evaluations take 50 times as long as the rest.
std::string remedy_for_idle_workers(const Json& algorithm, std::uint64_t workers) {
  const std::string type = algorithm.value("type", "");
  const Json window = algorithm.value("window", Json());
  const std::uint64_t wanted =
      std::max(8 * workers, window.is_number() ? 2 * window.get<std::uint64_t>() : 0);
  const bool has_emitter_with_generations =
      algorithm.value(Json::json_pointer("/emitter/type"), "") == "cma_mae";
  if (type == "steady_state" || type == "differential_evolution" || type == "nsga2" ||
      (type == "map_elites" && !has_emitter_with_generations) || window.is_number()) {
    return fmt::format("Set algorithm.window to {}, which changes the results", wanted);
  }
  return fmt::format(
      "A generation waits for its slowest evaluation: raise algorithm.population or islands.count, "
      "or take an algorithm such as steady_state with algorithm.window {}",
      wanted);
}

}  // namespace

std::int32_t Timing::bin_of(double seconds) {
  return static_cast<std::int32_t>(
      std::lround(bins_in_a_doubling * std::log2(std::clamp(seconds, 1e-9, 1e9))));
}

double Timing::seconds_of(std::int32_t bin) { return std::exp2(bin / bins_in_a_doubling); }

void Timing::add(double seconds, std::uint64_t evaluations) {
  const double each = seconds / static_cast<double>(evaluations);
  busy_seconds += seconds;
  longest_seconds = std::max(longest_seconds, each);
  counts[bin_of(each)] += evaluations;
}

Timing& Timing::operator+=(const Timing& other) {
  busy_seconds += other.busy_seconds;
  offered_seconds += other.offered_seconds;
  longest_seconds = std::max(longest_seconds, other.longest_seconds);
  workers = std::max(workers, other.workers);
  for (const auto& [bin, count] : other.counts) counts[bin] += count;
  return *this;
}

std::uint64_t Timing::evaluations() const {
  std::uint64_t sum = 0;
  for (const auto& [bin, count] : counts) sum += count;
  return sum;
}

double Timing::busy_share() const {
  return offered_seconds > 0 ? std::min(busy_seconds / offered_seconds, 1.0) : 0;
}

double Timing::quantile(double share) const {
  double left = share * static_cast<double>(evaluations());
  for (const auto& [bin, count] : counts) {
    left -= static_cast<double>(count);
    if (left <= 0) return std::min(seconds_of(bin), longest_seconds);
  }
  return longest_seconds;
}

Timing timing_of(const Results& results, std::size_t case_number) {
  Timing sum;
  const std::size_t repeats = results.plan().repeats;
  for (std::size_t run = case_number * repeats; run < (case_number + 1) * repeats; ++run) {
    if (results.state(run) == RunState::missing) continue;
    const RunRow row = results.row(run);
    if (row.done && row.timing.empty() && sum.empty()) break;  // The case has no workers.
    sum += row.timing;
  }
  return sum;
}

std::string seconds_in_words(double seconds) {
  const auto in = [&](double size, const char* unit) {
    return fmt::format("{:.{}f} {}", seconds / size, seconds / size < 9.95 ? 1 : 0, unit);
  };
  if (seconds < 0.9995e-3) return in(1e-6, "us");
  if (seconds < 0.9995) return in(1e-3, "ms");
  if (seconds < 120) return in(1, "s");
  return seconds < 7200 ? in(60, "min") : in(3600, "h");
}

std::string timing_in_words(const Timing& timing) {
  std::string text = fmt::format("{} worker{} {:.0f}% busy", timing.workers,
                                 timing.workers == 1 ? "" : "s", 100 * timing.busy_share());
  if (timing.counts.empty()) return text;
  return fmt::format("{}; evaluations: median {}, 90% within {}, longest {}", text,
                     seconds_in_words(timing.quantile(0.5)), seconds_in_words(timing.quantile(0.9)),
                     seconds_in_words(timing.longest_seconds));
}

std::string advice_on_idle_workers(const Timing& timing, const std::string& settings) {
  constexpr double least_seconds_watched = 1;
  constexpr double quick_seconds = 1e-3;
  const auto workers = static_cast<double>(timing.workers);
  if (timing.workers < 2 || timing.counts.empty() || timing.busy_share() >= 0.5 ||
      timing.offered_seconds < least_seconds_watched * workers) {
    return {};
  }
  const std::string finding = fmt::format("the {} workers are idle {:.0f}% of the time",
                                          timing.workers, 100 * (1 - timing.busy_share()));
  if (timing.busy_seconds < quick_seconds * static_cast<double>(timing.evaluations())) {
    return finding + ", since they answer faster than genomes are bred. Lower problem.workers";
  }
  const Json algorithm = Json::parse(settings).value("algorithm", Json::object());
  return fmt::format("{}. {}. More repeats help too, since runs overlap", finding,
                     remedy_for_idle_workers(algorithm, timing.workers));
}

}  // namespace evoterra::detail
