// What the results hold. Parts and checkpoints store these by their `fields`, which may grow only
// by fields that are marked with `since` (see archive.hpp).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "evoterra/experiments/detail/experiment.hpp"
#include "evoterra/experiments/detail/shard.hpp"
#include "evoterra/experiments/detail/timing.hpp"
#include "evoterra/io/detail/archive.hpp"

namespace evoterra::detail {

inline constexpr std::uint8_t format_version = 3;  ///< Of the results file.
inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// The program that computed a sweep, and where.
struct Origin {
  std::string version, commit, compiler, processor;
  std::string other_builds;  ///< That computed some of the runs, a line for each.

  std::string build() const { return version + " (commit " + commit + ", " + compiler + ")"; }

  static auto fields(auto& self) {
    return std::tie(self.version, self.commit, self.compiler, self.processor, self.other_builds);
  }
};

/// The runs of one case go on from those of another, which differs only by a smaller stop.
struct ExtendedCase {
  std::uint64_t from = 0;  ///< The ids of the cases.
  std::uint64_t to = 0;
  bool replaces = false;  ///< The earlier one is no longer in the sweep.

  static auto fields(auto& self) { return std::tie(self.from, self.to, self.replaces); }
};

/// What a sweep consists of, in a form that needs neither the registry nor the input files.
struct SweepPlan {
  std::string name;
  std::string experiment;  ///< JSON
  std::string directory;   ///< Of the experiment file.
  Origin origin;
  std::uint64_t seed = 0;
  std::uint64_t repeats = 1;
  Recording record;
  Shard shard;
  std::vector<SweptKey> swept_keys;
  std::vector<std::uint64_t> case_ids;       ///< The id of each case's first run.
  std::vector<bool> absent_cases;            ///< Those that only other shards store. Empty if none.
  std::vector<ExtendedCase> extended_cases;  ///< Sorted by `from`. Only while it is unfinished.

  std::size_t case_count() const { return case_ids.size(); }
  std::size_t run_count() const { return case_count() * repeats; }

  /// Whether the run belongs to this plan's shard.
  bool owns(std::size_t run) const {
    return shard.count == 1 ||
           shard_of(run / repeats, run % repeats, case_count(), shard.count) == shard.index;
  }

  bool owns_case(std::size_t number) const {
    for (std::size_t repeat = 0; repeat < repeats; ++repeat) {
      if (owns(number * repeats + repeat)) return true;
    }
    return false;
  }

  bool stores_case(std::size_t number) const {
    return absent_cases.empty() || !absent_cases[number];
  }

  /// Whether the runs of this case give way to longer ones.
  bool replaces(std::uint64_t case_id) const {
    const auto found = std::ranges::lower_bound(extended_cases, case_id, {}, &ExtendedCase::from);
    return found != extended_cases.end() && found->from == case_id && found->replaces;
  }

  static auto fields(auto& self) {
    return std::tuple_cat(
        std::tie(self.name, self.experiment, self.directory, self.origin, self.seed, self.repeats,
                 self.record, self.shard, self.swept_keys, self.case_ids),
        since<3>(self.absent_cases, self.extended_cases));
  }
};

struct CaseRow {
  std::string settings;                       ///< JSON, with all defaults.
  std::string identity;                       ///< JSON: those of them that the id is made from.
  std::map<std::string, std::string> inputs;  ///< From a key to the hash of the file that it names.
  std::vector<SweptValue> values;             ///< One for each swept key.
  bool maximize = false;                      ///< Whether a higher fitness is the better one.

  static auto fields(auto& self) {
    return std::tie(self.settings, self.identity, self.inputs, self.values, self.maximize);
  }
};

struct RunRow {
  std::uint64_t run = 0;
  std::string id;
  std::uint64_t case_number = 0;
  std::uint64_t repeat = 0;
  std::uint64_t seed = 0;
  bool done = false;  ///< Or else it failed, and `error` says why.
  std::string stop_reason;
  std::int64_t generations = -1;  ///< The number of the last one.
  std::int64_t evaluations = 0;
  double best_fitness = no_value;
  std::string best;
  double seconds = 0;
  std::vector<Metric> metrics;
  std::string error;
  Timing timing;

  double metric(std::string_view name) const {
    for (const Metric& one : metrics) {
      if (one.name == name) return one.value;
    }
    return no_value;
  }

  /// Without the numbers of the run and its case, which change when a sweep grows.
  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.id, self.repeat, self.seed, self.done, self.stop_reason,
                                   self.generations, self.evaluations, self.best_fitness, self.best,
                                   self.seconds, self.metrics, self.error),
                          since<3>(self.timing));
  }
};

/// One island in one generation.
struct GenerationRow {
  std::int64_t generation = 0;
  std::int64_t island = 0;
  std::int64_t evaluations = 0;  ///< The run's so far, on all islands.
  Statistics statistics;         ///< Its metrics are sorted by name, and none is NaN.

  static auto fields(auto& self) {
    auto& of = self.statistics;
    return std::tuple_cat(std::tie(self.generation, self.island, self.evaluations, of.best_fitness,
                                   of.mean_fitness, of.not_finite, of.mean_size, of.diversity),
                          since<3>(of.metrics));
  }
};

/// Receives a run's history in order, a stretch at a time.
using HistoryVisitor = std::function<void(std::span<const GenerationRow>)>;

using EvaluationVisitor = std::function<void(std::span<const Evaluation>)>;  ///< Likewise.

/// Such as "population".
using Collections = std::map<std::string, std::vector<Member>>;

}  // namespace evoterra::detail
