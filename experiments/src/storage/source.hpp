#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// Somewhere that finished runs are kept: a results file, or a folder of parts.
class Source {
 public:
  struct Entry {
    std::uint64_t case_id = 0;
    std::uint64_t repeat = 0;
    bool done = false;
    double best_fitness = no_value;
    std::uint64_t place = 0;  ///< How the source finds the run again.
  };

  /// Returns whether the run is in the plan.
  using Visitor = std::function<bool(const Entry&)>;

  virtual ~Source() = default;

  /// Shows `visit` every run that the plan does not replace, and adds to `columns` and `damage`.
  /// It is the first call.
  virtual void scan(const SweepPlan& plan, const Visitor& visit, Columns& columns,
                    std::vector<std::string>& damage) = 0;

  virtual RunRow row(std::uint64_t place) const = 0;
  virtual void history(std::uint64_t place, const HistoryVisitor& visit) const = 0;
  virtual std::vector<Improvement> improvements(std::uint64_t place) const = 0;
  virtual void evaluations(std::uint64_t place, const EvaluationVisitor& visit) const = 0;
  virtual std::string last_state(std::uint64_t place) const = 0;
  virtual Collections collections(std::uint64_t place) const = 0;
  virtual std::string models(std::uint64_t place) const = 0;
  virtual std::vector<Artifact> artifacts(std::uint64_t place) const = 0;

  /// Whether each of its runs that should have artifacts has them.
  virtual bool has_artifacts() const = 0;
};

}  // namespace evoterra::detail
