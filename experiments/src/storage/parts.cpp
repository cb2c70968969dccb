#include "storage/parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "evoterra/io/detail/stale_file.hpp"

namespace evoterra::detail {
namespace {

/// A place is a part's index, above the offset within it.
constexpr unsigned offset_bits = 44;

void add_columns(const Stretch& stretch, Columns& columns) {
  for (const GenerationRow& row : stretch.rows) {
    for (const Metric& metric : row.statistics.metrics) {
      columns.generation_metrics.insert(metric.name);
    }
  }
  AnswerColumns& answers = columns.answers;
  for (const Evaluation& one : stretch.evaluations) {
    const Score& score = one.member.score;
    for (std::size_t i = 0; i < answer_lists.size(); ++i) {
      answers.widths[i] = std::max(answers.widths[i], (score.*answer_lists[i].values).size());
    }
    for (const Metric& metric : score.metrics) answers.metrics.insert(metric.name);
  }
}

void add_columns(const RunRecord& record, Columns& columns) {
  add_columns(record.history.rest, columns);
  if (!record.state.empty()) columns.has_states = true;
  for (const Metric& metric : record.row.metrics) columns.metrics.insert(metric.name);
  for (const auto& [name, members] : record.collections) {
    Columns::Widths& widths = columns.collections[name];
    for (const Member& member : members) {
      widths.objectives = std::max(widths.objectives, member.score.objectives.size());
      widths.descriptors = std::max(widths.descriptors, member.score.descriptors.size());
    }
  }
}

void join_parts(const std::vector<std::filesystem::path>& paths, const std::stop_token& stop) {
  constexpr std::uint64_t block = std::uint64_t{1} << 20U;
  const std::filesystem::path folder = paths.front().parent_path();
  TemporaryFile temporary(folder);
  for (const std::filesystem::path& path : paths) {
    const std::optional<OpenFile> file = OpenFile::open(path);
    if (!file) return;  // Another process is at the same work.
    for (std::uint64_t offset = 0; offset < file->size(); offset += block) {
      if (stop.stop_requested()) return;
      temporary.write(file->read(offset, block));
    }
  }
  temporary.sync();
  if (!temporary.publish(new_part(folder))) return;
  sync_folder(folder);
  for (const std::filesystem::path& path : paths) std::filesystem::remove(path);
}

}  // namespace

std::filesystem::path new_part(const std::filesystem::path& folder) {
  return folder / unique_name().append(part_extension);
}

void compact_parts(const std::filesystem::path& folder, const std::stop_token& stop) {
  // Sizes within a class differ by a factor of 16 at most, so 16 parts make one of a higher class.
  constexpr unsigned class_bits = 4;
  std::map<std::uintmax_t, std::vector<std::filesystem::path>> classes;
  for (std::filesystem::path& path : files_in(folder, part_extension)) {
    std::error_code gone;
    const std::uintmax_t size = std::filesystem::file_size(path, gone);
    if (!gone) classes[std::bit_width(size) / class_bits].push_back(std::move(path));
  }
  for (const auto& [size_class, paths] : classes) {
    if (paths.size() >= 1U << class_bits)
      retry_if_stale([&, &all = paths] { join_parts(all, stop); });
  }
}

Parts::Parts(const std::filesystem::path& folder) {
  // A part that vanishes has gone into a larger one, which the next listing shows.
  std::set<std::filesystem::path> tried;
  for (bool vanished = true; vanished;) {
    vanished = false;
    for (const std::filesystem::path& path : files_in(folder, part_extension)) {
      if (!tried.insert(path).second) continue;
      std::optional<OpenFile> file = OpenFile::open(path);
      if (file) parts_.push_back({std::move(*file)});
      vanished = vanished || !file;
    }
  }
}

void Parts::scan(const SweepPlan& plan, const Visitor& visit, Columns& columns,
                 std::vector<std::string>& damage) {
  struct Waiting {
    Entry entry;
    History history;
  };
  std::vector<Waiting> long_runs;  // Their stretches may lie in a later part.
  const auto offer = [&](const Entry& entry) {
    if (!visit(entry)) parts_[entry.place >> offset_bits].has_foreign_runs = true;
  };

  for (std::uint64_t index = 0; index < parts_.size(); ++index) {
    Part& part = parts_[index];
    const bool intact = scan_frames(part.file, [&](const Frame& frame, std::uint64_t offset) {
      const std::uint64_t place = index << offset_bits | offset;
      if (frame.kind == FrameKind::history) {
        const std::optional<Stretch> stretch = frame.try_as<Stretch>();
        if (!stretch) return false;
        add_columns(*stretch, columns);
        stretches_.emplace(frame.checksum, place);
        part.has_histories = true;
      }
      if (frame.kind != FrameKind::run) return true;
      std::optional<RunRecord> record = frame.try_as<RunRecord>();
      if (!record) return false;
      const RunKey& key = record->key;
      if (plan.replaces(key.case_id)) return true;
      Entry entry{key.case_id, key.repeat, record->row.done, record->row.best_fitness, place};
      if (!key.recorded_as(plan.record)) entry.repeat = plan.repeats;  // In no plan.
      add_columns(*record, columns);
      if (record->history.stretches.empty()) {
        offer(entry);
      } else {
        long_runs.push_back({entry, {std::move(record->history.stretches)}});
      }
      return true;
    });
    if (!intact) {
      damage.push_back(fmt::format("{}: is damaged; only the runs in the damaged bytes are lost",
                                   part.file.path().string()));
    }
  }
  for (const Waiting& run : long_runs) {
    if (holds(run.history)) offer(run.entry);
  }
}

Frame Parts::frame(std::uint64_t place) const {
  const OpenFile& file = parts_.at(place >> offset_bits).file;
  std::optional<Frame> frame = read_frame(file, place % (std::uint64_t{1} << offset_bits));
  if (!frame) throw std::runtime_error(file.path().string() + ": changed while it was read");
  return std::move(*frame);
}

void Parts::for_each_stretch(std::uint64_t place,
                             const std::function<void(const Stretch&)>& visit) const {
  const History history = frame(place).as<std::pair<Head, History>>().second;
  for (const std::uint64_t checksum : history.stretches) {
    visit(frame(stretches_.at(checksum)).as<Stretch>());
  }
  visit(history.rest);
}

void Parts::history(std::uint64_t place, const HistoryVisitor& visit) const {
  for_each_stretch(place, [&](const Stretch& stretch) {
    if (!stretch.rows.empty()) visit(stretch.rows);
  });
}

std::vector<Improvement> Parts::improvements(std::uint64_t place) const {
  std::vector<Improvement> all;
  for_each_stretch(place, [&](const Stretch& stretch) {
    all.insert(all.end(), stretch.improvements.begin(), stretch.improvements.end());
  });
  return all;
}

void Parts::evaluations(std::uint64_t place, const EvaluationVisitor& visit) const {
  for_each_stretch(place, [&](const Stretch& stretch) { visit(stretch.evaluations); });
}

std::string Parts::last_state(std::uint64_t place) const {
  return frame(place).as<RunRecord>().state;
}

Collections Parts::collections(std::uint64_t place) const {
  return frame(place).as<RunRecord>().collections;
}

std::string Parts::models(std::uint64_t place) const { return frame(place).as<RunRecord>().models; }

bool Parts::holds(const History& history) const {
  return std::ranges::all_of(history.stretches,
                             [&](std::uint64_t checksum) { return stretches_.contains(checksum); });
}

void Parts::remove(bool keep_histories) const {
  keep_histories = keep_histories || std::ranges::any_of(parts_, &Part::has_foreign_runs);
  for (const Part& part : parts_) {
    if (part.has_foreign_runs || (keep_histories && part.has_histories)) continue;
    std::error_code ignored;
    std::filesystem::remove(part.file.path(), ignored);
  }
}

}  // namespace evoterra::detail
