#include "running/earlier_runs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace evoterra::detail {
namespace {

Results results_before(const Output& output, SweepPlan plan) {
  plan.case_ids.clear();
  for (const ExtendedCase& extended : std::exchange(plan.extended_cases, {})) {
    if (plan.case_ids.empty() || plan.case_ids.back() != extended.from) {
      plan.case_ids.push_back(extended.from);
    }
  }
  // Opened anew, since parts remember which plan they were scanned for.
  return {{std::move(plan)}, output.open().sources()};
}

/// Checkpoints that wait until the history that they refer to is in a part.
class CheckpointBatch {
 public:
  explicit CheckpointBatch(const std::filesystem::path& folder) : parts(folder) {}

  void add(std::filesystem::path path, Checkpoint checkpoint) {
    constexpr std::size_t most_bytes = std::size_t{4} << 20U;
    bytes_ += checkpoint.state.size() + bytes_of(checkpoint.record).size();
    waiting_.emplace_back(std::move(path), std::move(checkpoint));
    if (bytes_ > most_bytes) flush();
  }

  /// What a power cut takes of them is made again from the earlier runs.
  void flush() {
    parts.flush();
    for (const auto& [path, checkpoint] : waiting_) {
      write_checkpoint(path, checkpoint, Durability::cached);
    }
    waiting_.clear();
    bytes_ = 0;
  }

  PartWriter parts;

 private:
  std::vector<std::pair<std::filesystem::path, Checkpoint>> waiting_;
  std::size_t bytes_ = 0;
};

std::string computed_again(std::size_t runs, std::string_view why) {
  return fmt::format("{} finished {} computed again from the start: {}", runs,
                     runs == 1 ? "run is" : "runs are", why);
}

}  // namespace

EarlierRuns::EarlierRuns(const Output& output, const SweepPlan& plan)
    : output_(output), plan_(plan), earlier_(results_before(output, plan)) {
  for (const ExtendedCase& extended : plan.extended_cases) {
    cases_before_.emplace(extended.to, earlier_.case_with(extended.from));
  }
  for (std::filesystem::path& path : files_in(output.folder(), checkpoint_extension)) {
    const std::optional<CheckpointRecord> record = read_checkpoint_record(path);
    const std::optional<std::size_t> run = record ? run_of(record->key, earlier_) : std::nullopt;
    if (run) checkpoints_[*run] = std::move(path);
  }
}

std::vector<std::size_t> EarlierRuns::predecessors(std::size_t run) const {
  std::vector<std::size_t> runs;
  const auto [first, end] = cases_before_.equal_range(plan_.case_ids[run / plan_.repeats]);
  for (auto before = first; before != end; ++before) {
    runs.push_back(before->second * plan_.repeats + run % plan_.repeats);
  }
  return runs;
}

std::vector<RunRow> EarlierRuns::done_before(std::size_t run) const {
  std::vector<RunRow> rows;
  for (const std::size_t before : predecessors(run)) {
    if (earlier_.state(before) == RunState::done) rows.push_back(earlier_.row(before));
  }
  std::ranges::stable_sort(rows, std::greater(), &RunRow::generations);
  return rows;
}

void EarlierRuns::require_successors() const {
  const SweepPlan& before = earlier_.plan();
  std::vector<bool> goes_on(before.run_count());
  for (std::size_t run = 0; run < plan_.run_count(); ++run) {
    if (!plan_.owns(run)) continue;
    for (const std::size_t earlier : predecessors(run)) goes_on[earlier] = true;
  }
  for (std::size_t run = 0; run < before.run_count(); ++run) {
    if (goes_on[run] || earlier_.state(run) != RunState::done) continue;
    if (!plan_.replaces(before.case_ids[run / before.repeats])) continue;
    throw InputError(fmt::format(
        "{}: holds the run {}, which shard {}/{} would not extend, and so would lose. Merge the "
        "shards, and extend the merged file without --shard",
        output_.name(), earlier_.row(run).id, plan_.shard.index, plan_.shard.count));
  }
}

bool EarlierRuns::all_start_again(const OutputContents& contents) const {
  if (contents.plan || !contents.file || earlier_.columns().has_states) return false;
  return checkpoints_.empty() && contents.parts->empty() &&
         std::ranges::all_of(contents.file->definition.plan.case_ids,
                             [&](std::uint64_t id) { return plan_.replaces(id); });
}

bool EarlierRuns::would_be_lost(const Results& results) const {
  for (std::size_t run = 0; run < plan_.run_count(); ++run) {
    if (results.state(run) != RunState::failed) continue;
    for (const RunRow& row : done_before(run)) {
      if (plan_.replaces(earlier_.plan().case_ids[row.case_number])) return true;
    }
  }
  return false;
}

std::optional<Checkpoint> EarlierRuns::furthest_checkpoint(std::size_t run) const {
  std::optional<Checkpoint> furthest;
  for (const std::size_t before : predecessors(run)) {
    const auto path = checkpoints_.find(before);
    if (path == checkpoints_.end()) continue;
    std::optional<Checkpoint> own = read_checkpoint(path->second);
    if (own && (!furthest || own->record.recorded_through > furthest->record.recorded_through)) {
      furthest = std::move(own);
    }
  }
  return furthest;
}

CheckpointRecord EarlierRuns::record_of(const RunRow& row, PartWriter& parts) const {
  CheckpointRecord record{.recorded_through = row.generations, .timing = row.timing};
  record.progress.generation = row.generations;
  record.progress.evaluations = row.evaluations;
  record.progress.record = row.best_fitness;
  record.progress.seconds = row.seconds;

  History& history = record.history;
  const StretchSink sink = [&](const Stretch& stretch) {
    const std::uint64_t checksum = parts.add(stretch);
    if (parts.is_full()) parts.flush();
    return checksum;
  };
  earlier_.evaluations(row.run, [&](std::span<const Evaluation> some) {
    history.rest.evaluations.insert(history.rest.evaluations.end(), some.begin(), some.end());
    history.store_if_full(sink);
  });
  history.rest.improvements = earlier_.improvements(row.run);
  history.has_improvements = !history.rest.improvements.empty() || !std::isfinite(row.best_fitness);
  earlier_.history(row.run, [&](std::span<const GenerationRow> some) {
    for (const GenerationRow& one : some) {
      // The last generation must stay whole in `rest`, where a resume can take it back.
      if (one.island == 0) history.store_if_full(sink);
      history.rest.rows.push_back(one);
    }
  });
  return record;
}

std::vector<std::string> EarlierRuns::carry_over(const Experiment& experiment,
                                                 const std::vector<std::size_t>& runs,
                                                 const std::stop_token& stop) const {
  CheckpointBatch batch(output_.folder());
  std::size_t stateless = 0, scheduled = 0;
  for (const std::size_t run : runs) {
    if (stop.stop_requested()) throw Interrupted();
    const std::size_t case_number = run / plan_.repeats;
    std::filesystem::path path = checkpoint_path(output_.folder(), experiment.run(run).id);
    if (predecessors(run).empty() || read_checkpoint(path)) continue;
    const std::vector<RunRow> done = done_before(run);
    if (experiment.depends_on_stop(case_number)) {
      scheduled += done.empty() ? 0 : 1;
      continue;
    }
    std::optional<Checkpoint> checkpoint = furthest_checkpoint(run);
    for (const RunRow& row : done) {
      if (checkpoint && checkpoint->record.recorded_through >= row.generations) break;
      std::string state = earlier_.last_state(row.run);
      if (!state.empty()) checkpoint = {record_of(row, batch.parts), std::move(state)};
    }
    if (!checkpoint) {
      stateless += done.empty() ? 0 : 1;
      continue;
    }
    checkpoint->record.key =
        RunKey::of(plan_.case_ids[case_number], run % plan_.repeats, plan_.record);
    batch.add(std::move(path), std::move(*checkpoint));
  }
  batch.flush();

  std::vector<std::string> sentences;
  if (stateless > 0) {
    sentences.push_back(computed_again(
        stateless, R"(no state was kept to go on from; "record": {"state": true} keeps one)"));
  }
  if (scheduled > 0) {
    sentences.push_back(computed_again(
        scheduled, "the algorithm or the constraints follow a schedule that depends on stop"));
  }
  return sentences;
}

}  // namespace evoterra::detail
