// What the results hold of a run of symbolic regression, so that its formulas can be used without
// the training data. docs/results.md describes the JSON.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/framework/artifact.hpp"
#include "evoterra/framework/metric.hpp"

namespace evoterra::fitness {

struct ValueRange {
  double low = 0, high = 0;

  bool holds(double value) const { return low <= value && value <= high; }
};

struct StoredColumn {
  std::string column;               ///< As the header has it.
  std::string name;                 ///< In programs.
  std::optional<ValueRange> range;  ///< Over the rows that were not held out.
};

/// It predicts `scale` * `program` + `offset`.
struct StoredModel {
  std::string program;
  double scale = 1, offset = 0;
  std::size_t size = 0;
  std::vector<std::size_t> guarded;  ///< The nodes whose case for zero may apply to a row.
  std::string formula;
  std::vector<Metric> errors;  ///< Such as "test_r2".
};

struct StoredModels {
  StoredColumn target;
  std::vector<StoredColumn> inputs;
  /// False for a run of release 0.1.0. Its inputs are then those of its one program, without
  /// ranges, and known only by their names in it.
  bool knows_columns = true;
  bool float32 = false;
  std::vector<std::string> plugin_functions;
  std::vector<StoredModel> models;  ///< One for each size, the smallest first.
  std::size_t best = 0;

  std::string json() const;
  static StoredModels parse(std::string_view json);  ///< Throws InputError.

  /// The best, or the largest that has at most `size` nodes. Throws InputError if none has.
  const StoredModel& choose(std::optional<std::size_t> size) const;
};

/// What any release stored of a run that is done.
struct StoredRun {
  std::string_view models;
  std::string_view settings;  ///< Of its case, as JSON.
  std::string_view best;
  std::span<const Metric> metrics;
  std::span<const Artifact> artifacts;
};

/// Throws InputError unless the run is one of symbolic regression.
StoredModels models_of(const StoredRun& run);

}  // namespace evoterra::fitness
