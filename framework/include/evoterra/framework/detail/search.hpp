#pragma once

#include <cstdint>
#include <map>
#include <stop_token>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "evoterra/framework/statistics.hpp"
#include "evoterra/framework/stop.hpp"
#include "evoterra/framework/team.hpp"

namespace evoterra::detail {

/// An individual as the results hold it.
struct Member {
  std::uint64_t island = 0;
  std::string genome;
  Score score;

  static auto fields(auto& self) { return std::tie(self.island, self.genome, self.score); }
};

/// A genome that was asked about, and the answer.
struct Evaluation {
  std::int64_t number = 0;  ///< From 1, as an Improvement's.
  std::int64_t generation = 0;
  std::uint64_t seed = 0;
  Member member;

  static auto fields(auto& self) {
    return std::tie(self.number, self.generation, self.seed, self.member);
  }
};

/// What a run found, or what one genome scores.
struct Outcome {
  Member best;
  std::vector<Metric> metrics;
  std::map<std::string, std::vector<Member>> collections;  ///< Such as "population".

  static auto fields(auto& self) { return std::tie(self.best, self.metrics, self.collections); }
};

struct Snapshot {
  std::int64_t generation = -1;  ///< The last one finished.
  std::string bytes;
};

/// One run, as the runner sees it: with no genome type. Every fitness has the problem's own sign.
class Search {
 public:
  virtual ~Search() = default;

  /// Makes the next generation. If that throws (Interrupted, for one), the state is as before.
  virtual void advance(const Team& team, std::stop_token interruption) = 0;

  /// The stop rule that is met; empty while the run goes on.
  virtual std::string_view stop_reason() const = 0;

  /// Of each island, in the last generation.
  virtual std::vector<Statistics> statistics() const = 0;

  /// Ends the run after the last generation, as a stop rule would.
  virtual void finish(std::string reason, const Team& team, std::stop_token interruption) = 0;

  virtual Member best() const = 0;

  /// Those of the last generation.
  virtual std::vector<Improvement> improvements() const = 0;

  /// After `log_evaluations`, those of the last `advance`. They are not saved.
  virtual void log_evaluations() = 0;
  virtual std::vector<Evaluation> evaluations() const = 0;

  /// If nothing feasible was found, the best is the genome with the least violation.
  virtual Outcome outcome(bool with_population) const = 0;

  /// These two may be called from another thread, even in the middle of `advance`. A snapshot
  /// includes the slow scores that the unfinished generation has so far.
  virtual Progress progress() const = 0;
  virtual Snapshot save() const = 0;

  /// Goes on from a snapshot of the same case and seed. Throws if the bytes are not one.
  virtual void load(std::string_view bytes) = 0;

  /// A snapshot with nothing that depends on timing: no seconds, and no answers that came early.
  virtual std::string last_state() const = 0;
  virtual void set_seconds(double seconds) = 0;
};

}  // namespace evoterra::detail
