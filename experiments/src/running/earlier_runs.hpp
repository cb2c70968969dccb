#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "running/part_writer.hpp"
#include "storage/checkpoints.hpp"
#include "storage/output.hpp"

namespace evoterra::detail {

/// The work of smaller budgets that a sweep extends. It becomes checkpoints of the new runs, so
/// from there on an extension is a resume like any other.
class EarlierRuns {
 public:
  /// `plan` has extended cases. It and `output` must outlive this.
  EarlierRuns(const Output& output, const SweepPlan& plan);

  /// Throws InputError if a run would be replaced, and only another shard would go on from it.
  void require_successors() const;

  /// Whether nothing that `contents` hold will go into the new results.
  bool all_start_again(const OutputContents& contents) const;

  /// Gives each of `runs` that has no checkpoint the furthest state that it can go on from.
  /// Returns a sentence for each reason why finished runs must be computed again.
  std::vector<std::string> carry_over(const Experiment& experiment,
                                      const std::vector<std::size_t>& runs,
                                      const std::stop_token& stop) const;

  /// Whether writing `results` would put a failure in the place of a run that was done.
  bool would_be_lost(const Results& results) const;

 private:
  /// The runs of `earlier_` that are done, and that `run` extends. The furthest comes first.
  std::vector<RunRow> done_before(std::size_t run) const;
  std::vector<std::size_t> predecessors(std::size_t run) const;

  std::optional<Checkpoint> furthest_checkpoint(std::size_t run) const;
  CheckpointRecord record_of(const RunRow& row, PartWriter& parts) const;

  const Output& output_;
  const SweepPlan& plan_;
  Results earlier_;
  std::multimap<std::uint64_t, std::size_t> cases_before_;    ///< By the id that extends them.
  std::map<std::size_t, std::filesystem::path> checkpoints_;  ///< By the run of `earlier_`.
};

}  // namespace evoterra::detail
