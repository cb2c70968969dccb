#include "storage/checkpoints.hpp"

#include "evoterra/io/detail/stale_file.hpp"
#include "storage/frames.hpp"

namespace evoterra::detail {
namespace {

std::optional<CheckpointRecord> checkpoint_record_in(const std::optional<Frame>& head) {
  if (!head || head->kind != FrameKind::checkpoint) return std::nullopt;
  return head->try_as<CheckpointRecord>();
}

}  // namespace

std::filesystem::path checkpoint_path(const std::filesystem::path& folder,
                                      std::string_view run_id) {
  return folder / std::string(run_id).append(checkpoint_extension);
}

void write_checkpoint(const std::filesystem::path& path, const Checkpoint& checkpoint,
                      Durability durability) {
  std::string bytes;
  append_frame(bytes, FrameKind::checkpoint, bytes_of(checkpoint.record));
  append_frame(bytes, FrameKind::state, checkpoint.state);
  write_atomically(path, bytes, durability);
}

std::optional<Checkpoint> read_checkpoint(const std::filesystem::path& path) {
  return retry_if_stale([&]() -> std::optional<Checkpoint> {
    const std::optional<OpenFile> file = OpenFile::open(path);
    const std::optional<Frame> head = file ? read_frame(*file, 0) : std::nullopt;
    std::optional<CheckpointRecord> record = checkpoint_record_in(head);
    if (!record) return std::nullopt;
    std::optional<Frame> state = read_frame(*file, head->end);
    if (!state || state->kind != FrameKind::state) return std::nullopt;
    return Checkpoint{std::move(*record), std::move(state->payload)};
  });
}

std::optional<CheckpointRecord> read_checkpoint_record(const std::filesystem::path& path) {
  return retry_if_stale([&] {
    const std::optional<OpenFile> file = OpenFile::open(path);
    return file ? checkpoint_record_in(read_frame(*file, 0)) : std::nullopt;
  });
}

}  // namespace evoterra::detail
