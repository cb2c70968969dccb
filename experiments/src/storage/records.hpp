// What parts and checkpoints hold.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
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
  bool evaluations = false;

  static RunKey of(std::uint64_t case_id, std::uint64_t repeat, const Recording& record) {
    return {case_id, repeat, record.every, record.population, record.evaluations};
  }

  bool recorded_as(const Recording& record) const { return *this == of(case_id, repeat, record); }

  friend bool operator==(const RunKey&, const RunKey&) = default;
  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.case_id, self.repeat, self.every, self.population),
                          since<3>(self.evaluations));
  }
};

/// Some generations of a run, one after the other.
struct Stretch {
  std::vector<GenerationRow> rows;
  std::vector<Improvement> improvements;  ///< Also of the generations that have no row.
  std::vector<Evaluation> evaluations;    ///< Likewise.

  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.rows), since<3>(self.improvements, self.evaluations));
  }
};

/// Stores a stretch of history, and returns the number by which it is found.
using StretchSink = std::function<std::uint64_t(const Stretch&)>;

/// A long history goes into the parts in stretches while the run goes on, so that neither the
/// memory nor the checkpoints grow with it.
struct History {
  std::vector<std::uint64_t> stretches;  ///< The checksums of their frames.
  Stretch rest;
  bool has_improvements = false;  ///< Not if a release that did not record them began the run.

  /// Hands `rest` to `sink` once it has grown long.
  void store_if_full(const StretchSink& sink);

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
  std::string state;   ///< From Search::last_state, if it is kept.
  std::string models;  ///< From Model::stored_models.

  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.key, self.row, self.history, self.collections),
                          since<3>(self.state, self.models));
  }
};

/// A run that has not. The state of its search is the next frame.
struct CheckpointRecord {
  RunKey key;
  Progress progress;
  History history;
  std::int64_t recorded_through = -1;  ///< The state can be one generation ahead of the history.
  Timing timing;

  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.key, self.progress, self.history, self.recorded_through),
                          since<3>(self.timing));
  }
};

}  // namespace evoterra::detail
