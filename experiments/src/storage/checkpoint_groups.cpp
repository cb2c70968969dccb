#include "storage/checkpoint_groups.hpp"

#include <algorithm>
#include <optional>
#include <string_view>
#include <system_error>
#include <tuple>
#include <vector>

#include "evoterra/io/detail/stale_file.hpp"
#include "storage/frames.hpp"

namespace evoterra::detail {
namespace {

struct GroupEntry {
  std::string run_id;
  Checkpoint checkpoint;

  static auto fields(auto& self) {
    return std::tie(self.run_id, self.checkpoint.record, self.checkpoint.state);
  }
};

/// An id becomes the name of a file.
bool is_run_id(std::string_view text) {
  constexpr std::size_t longest = 64;
  return !text.empty() && text.size() <= longest &&
         text.find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

/// Returns whether the group has no damage.
bool scan_group(const std::filesystem::path& path,
                const std::function<void(const GroupEntry&)>& visit) {
  const auto take = [&](const Frame& frame, std::uint64_t /*offset*/) {
    if (frame.kind != FrameKind::group_entry) return false;
    const std::optional<GroupEntry> entry = frame.try_as<GroupEntry>();
    if (!entry || !is_run_id(entry->run_id)) return false;
    visit(*entry);
    return true;
  };
  return retry_if_stale([&] {
    const std::optional<OpenFile> file = OpenFile::open(path);
    return !file || scan_frames(*file, take);
  });
}

/// Within a generation, a state grows only by the scores that it has so far.
std::tuple<std::int64_t, std::int64_t, std::size_t> reach_of(const Checkpoint& checkpoint) {
  const CheckpointRecord& record = checkpoint.record;
  return {record.progress.generation, record.recorded_through, checkpoint.state.size()};
}

}  // namespace

std::string group_entry(const std::string& run_id, const Checkpoint& checkpoint) {
  std::string bytes;
  append_frame(bytes, FrameKind::group_entry, bytes_of(GroupEntry{run_id, checkpoint}));
  return bytes;
}

void GroupWriter::set(std::size_t run, std::string entry) {
  const std::scoped_lock lock(mutex_);
  waiting_[run] = std::move(entry);
}

void GroupWriter::flush() {
  std::unique_lock lock(mutex_);
  std::map<std::size_t, std::string> entries = std::exchange(waiting_, {});
  lock.unlock();
  if (entries.empty()) return;

  const std::string name = unique_name().append(checkpoint_group_extension);
  try {
    std::string bytes;
    for (const auto& [run, entry] : entries) bytes += entry;
    if (!bytes.empty()) write_atomically(folder_ / name, bytes, Durability::synced);
  } catch (...) {
    lock.lock();
    waiting_.merge(entries);  // Leaves those that have come since.
    throw;
  }
  sync_folder(folder_);
  for (const auto& [run, entry] : entries) {
    release(run);
    if (entry.empty()) continue;
    group_of_[run] = name;
    ++runs_in_[name];
  }
}

void GroupWriter::release(std::size_t run) {
  const auto held = group_of_.extract(run);
  if (held.empty() || --runs_in_.at(held.mapped()) > 0) return;
  runs_in_.erase(held.mapped());
  std::error_code ignored;
  std::filesystem::remove(folder_ / held.mapped(), ignored);
}

void for_each_grouped_record(const std::filesystem::path& folder,
                             const std::function<void(const CheckpointRecord&)>& visit) {
  for (const std::filesystem::path& group : files_in(folder, checkpoint_group_extension)) {
    scan_group(group, [&](const GroupEntry& entry) { visit(entry.checkpoint.record); });
  }
}

bool unpack_groups(const std::filesystem::path& folder,
                   const std::function<bool(const RunKey&)>& is_needed,
                   const std::function<void(const std::string&)>& note) {
  std::vector<std::filesystem::path> groups = files_in(folder, checkpoint_group_extension);
  if (groups.empty()) return false;
  const auto unpack = [&](const GroupEntry& entry) {
    if (!is_needed(entry.checkpoint.record.key)) return;
    const std::filesystem::path path = checkpoint_path(folder, entry.run_id);
    const std::optional<Checkpoint> own = read_checkpoint(path);
    if (own && reach_of(*own) >= reach_of(entry.checkpoint)) return;
    write_checkpoint(path, entry.checkpoint);
  };
  std::ranges::reverse(groups);  // The latest first, so that a run's file is written once.
  for (const std::filesystem::path& group : groups) {
    if (scan_group(group, unpack) || !note) continue;
    note(group.string() + ": is damaged; only the checkpoints in the damaged bytes are lost");
  }
  sync_folder(folder);
  std::error_code ignored;
  for (const std::filesystem::path& group : groups) std::filesystem::remove(group, ignored);
  return true;
}

}  // namespace evoterra::detail
