// What an unfinished sweep leaves on the disk: checkpoints, parts and its plan.

#include <set>
#include <stdexcept>

#include "evoterra/experiments/detail/results.hpp"
#include "evoterra/fitness/builtin.hpp"
#include "fuzz/harness.hpp"
#include "storage/checkpoint_groups.hpp"
#include "storage/checkpoints.hpp"
#include "storage/frames.hpp"

namespace fuzz {
namespace {

using namespace evoterra::detail;

/// The frames of `bytes` whose kind is `wanted`, each with the length and the checksum that make it
/// intact. A payload runs up to the next mark.
template <class Wanted>
std::string repaired(std::string_view bytes, const Wanted& wanted) {
  constexpr std::string_view mark = "evoter";
  std::string frames;
  while (bytes.size() >= frame_header_size) {
    const auto version = static_cast<std::uint8_t>(bytes[mark.size()]);
    const auto kind = static_cast<FrameKind>(bytes[mark.size() + 1]);
    bytes.remove_prefix(frame_header_size);
    std::size_t end = bytes.find(mark);
    while (end != bytes.npos && bytes.substr(end).starts_with("evoterra"))
      end = bytes.find(mark, end + 1);
    const std::string_view payload = bytes.substr(0, end);
    if (wanted(kind)) append_frame(frames, kind, payload, version);
    bytes.remove_prefix(payload.size());
  }
  return frames;
}

/// The cases whose checkpoints are among the inputs.
const std::vector<Case>& checkpointed_cases() {
  static const std::vector<Case> cases = [] {
    const Experiment sweep = Experiment::load("tests/fuzz/inputs/experiment/read/each_genome.json",
                                              {}, evoterra::builtin_registry());
    std::vector<Case> all(sweep.case_count());
    for (std::size_t number = 0; number < all.size(); ++number) {
      all[number] = sweep.read_case(number);
    }
    return all;
  }();
  return cases;
}

bool loads_state(const Model& model, std::string_view state) {
  const std::unique_ptr<Search> search = model.search(1);
  const auto saved = unless_refused<std::runtime_error>([&] {
    search->load(state);
    return search->save().bytes;
  });
  if (!saved) return false;
  const std::unique_ptr<Search> again = model.search(1);
  again->load(*saved);
  require(again->save().bytes == *saved, "the state reads back");
  return true;
}

void read_runs(const Results& results) {
  const SweepPlan& plan = results.plan();
  require(results.tally().total() <= plan.run_count(), "a shard has no more runs than its sweep");
  for (std::size_t number = 0; number < plan.case_count(); ++number) {
    describe_case(plan, results.case_row(number));
    results.best_runs(number, 2);
  }
  for (std::size_t run = 0; run < plan.run_count(); ++run) {
    if (results.state(run) == RunState::missing) continue;
    require(results.row(run).done == (results.state(run) == RunState::done),
            "a run's row and its state agree");
    results.improvements(run);
    results.evaluations(run, [](std::span<const Evaluation> /*some*/) {});
    results.last_state(run);
    results.history(run, [](std::span<const GenerationRow> /*rows*/) {});
    results.collections(run);
  }
}

}  // namespace

bool checkpoint(std::string_view bytes) {
  const auto path = scratch_file("in.checkpoint", repaired(bytes, [](FrameKind) { return true; }));
  const std::optional<Checkpoint> read =
      unless_refused([&] { return read_checkpoint(path); }).value_or(std::nullopt);
  if (!read) return false;
  const std::optional<CheckpointRecord> record = read_checkpoint_record(path);
  require(record && bytes_of(*record) == bytes_of(read->record), "both readers give one record");

  bool is_loaded = false;
  for (const Case& one : checkpointed_cases()) is_loaded |= loads_state(*one.model, read->state);
  return is_loaded;
}

/// The file in which the first rank keeps the checkpoints of the others.
bool checkpoint_group(std::string_view bytes) {
  const std::filesystem::path folder = scratch_folder() / "grouped";
  std::filesystem::remove_all(folder);
  scratch_file("grouped/1.checkpoints", repaired(bytes, [](FrameKind) { return true; }));
  std::set<std::string> records;
  bool is_damaged = false;
  const auto unpacked = unless_refused([&] {
    for_each_grouped_record(folder, [&](const auto& record) { records.insert(bytes_of(record)); });
    return unpack_groups(
        folder, [](const RunKey&) { return true; }, [&](const std::string&) { is_damaged = true; });
  });
  if (!unpacked) return false;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    const std::optional<Checkpoint> own = read_checkpoint(file);
    require(file.path().extension() == checkpoint_extension && own &&
                records.contains(bytes_of(own->record)),
            "a group leaves only checkpoints that it held");
  }
  require(records.empty() == std::filesystem::is_empty(folder), "its checkpoints are not lost");
  return !is_damaged;
}

/// The input is a plan and then a part. A second part has the same bytes without repairs.
bool parts(std::string_view bytes) {
  const auto in_plan = [](FrameKind kind) { return kind <= FrameKind::case_row; };
  scratch_file("in.h5.parts/plan", repaired(bytes, in_plan));
  scratch_file("in.h5.parts/1.part", repaired(bytes, std::not_fn(in_plan)));
  scratch_file("in.h5.parts/2.part", bytes);
  const auto read = unless_refused([] { return Results(scratch_folder() / "in.h5"); });
  if (!read) return false;
  constexpr std::size_t most_runs_read = 1000;
  if (read->plan().run_count() <= most_runs_read) read_runs(*read);
  return read->damage().empty();
}

}  // namespace fuzz
