// What parts and checkpoints hold.
#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "evoterra/experiments/detail/rows.hpp"

namespace evoterra::detail {

/// Which run a record belongs to, in any sweep that has the run.
struct RunKey {
  std::uint64_t case_id = 0;
  std::uint64_t repeat = 0;
  std::int64_t every = 1;
  bool population = false;

  bool recorded_as(const Recording& record) const {
    return every == record.every && population == record.population;
  }

  friend bool operator==(const RunKey&, const RunKey&) = default;
  static auto fields(auto& self) {
    return std::tie(self.case_id, self.repeat, self.every, self.population);
  }
};

/// Some generations of a run, one after the other.
struct Stretch {
  std::vector<GenerationRow> rows;
  std::vector<Improvement> improvements;  ///< Also of the generations that have no row.

  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.rows), since<3>(self.improvements));
  }
};

/// A long history goes into the parts in stretches while the run goes on, so that neither the
/// memory nor the checkpoints grow with it.
struct History {
  std::vector<std::uint64_t> stretches;  ///< The checksums of their frames.
  Stretch rest;
  bool has_improvements = false;  ///< Not if a release that did not record them began the run.

  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.stretches, self.rest), since<3>(self.has_improvements));
  }
};

/// A run that has ended.
struct RunRecord {
  RunKey key;
  RunRow row;
  History history;
  Collections collections;

  static auto fields(auto& self) {
    return std::tie(self.key, self.row, self.history, self.collections);
  }
};

/// A run that has not. The state of its search is the next frame.
struct CheckpointRecord {
  RunKey key;
  Progress progress;
  History history;
  std::int64_t recorded_through = -1;  ///< The state can be one generation ahead of the history.

  static auto fields(auto& self) {
    return std::tie(self.key, self.progress, self.history, self.recorded_through);
  }
};

}  // namespace evoterra::detail
