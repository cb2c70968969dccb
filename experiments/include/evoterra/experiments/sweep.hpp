// Runs an experiment file from a C++ program, and reads its results.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "evoterra/framework/artifact.hpp"
#include "evoterra/framework/registry.hpp"
#include "evoterra/framework/statistics.hpp"
#include "evoterra/framework/stop.hpp"

namespace evoterra {

/// A run that has ended. Every fitness in the results has the problem's own sign.
struct RunResult {
  std::size_t run = 0;
  std::string id;
  std::size_t case_number = 0;
  std::size_t repeat = 0;
  std::uint64_t seed = 0;
  std::map<std::string, std::string> swept;  ///< From each swept key to its value, as text.
  bool done = false;                         ///< Or else it failed, and `error` says why.
  std::string error;
  std::string stop_reason;
  std::int64_t generations = 0;
  std::int64_t evaluations = 0;
  double seconds = 0;
  double best_fitness = 0;
  std::string best;  ///< The genome's text.
  std::map<std::string, double> metrics;
};

/// One island in one recorded generation.
struct GenerationResult {
  std::int64_t generation = 0;
  std::int64_t island = 0;
  std::int64_t evaluations = 0;  ///< The run's so far, on all islands.
  Statistics statistics;
};

/// One of a run's population, front or archive.
struct IndividualResult {
  std::uint64_t island = 0;
  std::string genome;
  Score score;
};

namespace detail {
class Results;
}

/// A sweep's results as they stood when they were opened. For one thread at a time.
class SweepResults {
 public:
  /// Reads a finished or an unfinished sweep. Throws InputError if there is none.
  explicit SweepResults(const std::string& path);

  /// Those that have ended, in the order of their numbers.
  std::vector<RunResult> runs() const;
  std::size_t runs_left() const;

  /// These take a RunResult's `run`, and throw InputError for one that has not ended.
  std::string settings(std::size_t run) const;  ///< JSON, with all defaults.
  std::vector<GenerationResult> history(std::size_t run) const;
  std::vector<Improvement> improvements(std::size_t run) const;  ///< None from release 0.1.0.
  std::vector<Artifact> artifacts(std::size_t run) const;

  /// `table` is "population", "front" or "archive". Empty if the run has no such table.
  std::vector<IndividualResult> individuals(std::size_t run, const std::string& table) const;

 private:
  std::size_t ended(std::size_t run) const;

  std::shared_ptr<const detail::Results> results_;
};

struct ExperimentOptions {
  std::string output;                  ///< Else the file's name with .h5, in the current folder.
  std::vector<std::string> overrides;  ///< Each is the KEY=VALUE of one `--set`.
  int threads = 0;                     ///< 0 for every core that the process may use.

  /// Stands for the code of the caller's parts in every run's `id`, so that other code never
  /// resumes these results. By default it is a hash of the program's file.
  std::string parts_id;

  bool allow_different_build = false;  ///< Goes on with what another build of evoterra began.
  std::stop_token stop;                ///< On a request, saves all work and throws Interrupted.
  bool extend = false;                 ///< Goes on to a larger `stop` than the output has.
};

/// Does what `evoterra run` does, with the parts of `registry`. A run that fails is among the
/// results. Throws InputError for a bad experiment, or an output that belongs to another.
SweepResults run_experiment(const std::string& path, Registry registry,
                            const ExperimentOptions& options = {});

}  // namespace evoterra
