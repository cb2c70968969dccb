#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <tuple>

namespace evoterra::detail {

class Results;

/// Where the time of a command's workers went, in one run or in several together.
struct Timing {
  double busy_seconds = 0;     ///< Summed over the workers.
  double offered_seconds = 0;  ///< Busy or idle. Runs that overlap have equal shares of it.
  double longest_seconds = 0;
  std::uint64_t workers = 0;  ///< The most that a run could use.
  /// How many evaluations fell into each bin. Bin b holds the times nearest to 2^(b/8) seconds.
  std::map<std::int32_t, std::uint64_t> counts;

  static std::int32_t bin_of(double seconds);
  static double seconds_of(std::int32_t bin);

  /// Counts evaluations that took `seconds` together.
  void add(double seconds, std::uint64_t evaluations);
  Timing& operator+=(const Timing& other);

  bool empty() const { return workers == 0; }
  std::uint64_t evaluations() const;
  double busy_share() const;

  /// Within 5% of the true one. There must be an evaluation.
  double quantile(double share) const;

  static auto fields(auto& self) {
    return std::tie(self.busy_seconds, self.offered_seconds, self.longest_seconds, self.workers,
                    self.counts);
  }
};

/// Of a case's runs that have ended.
Timing timing_of(const Results& results, std::size_t case_number);

/// "850 us", "41 ms", "2.5 s".
std::string seconds_in_words(double seconds);

/// "16 workers 87% busy; evaluations: median 41 ms, 90% within 190 ms, longest 1.0 s"
std::string timing_in_words(const Timing& timing);

/// Which setting would help, if most workers have been idle; else nothing. `settings` are a case's.
std::string advice_on_idle_workers(const Timing& timing, const std::string& settings);

}  // namespace evoterra::detail
