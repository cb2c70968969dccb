#include "running/part_writer.hpp"

#include "storage/parts.hpp"

namespace evoterra::detail {

void PartWriter::add(const RunRecord& record, const std::filesystem::path& checkpoint) {
  std::string frame;
  append_frame(frame, FrameKind::run, bytes_of(record));
  const std::scoped_lock lock(mutex_);
  bytes_ += frame;
  ++runs_;
  if (!checkpoint.empty()) checkpoints_.push_back(checkpoint);
}

std::uint64_t PartWriter::add(const Stretch& stretch) {
  const std::string payload = bytes_of(stretch);
  const std::scoped_lock lock(mutex_);
  return append_frame(bytes_, FrameKind::history, payload);
}

bool PartWriter::is_full() const {
  constexpr std::size_t limit = std::size_t{4} << 20U;
  const std::scoped_lock lock(mutex_);
  return bytes_.size() > limit;
}

std::size_t PartWriter::waiting_runs() const {
  const std::scoped_lock lock(mutex_);
  return runs_;
}

void PartWriter::flush() {
  const std::scoped_lock one_at_a_time(flushing_);
  std::unique_lock lock(mutex_);
  const std::string bytes = std::exchange(bytes_, {});
  const std::size_t runs = runs_;
  const std::vector<std::filesystem::path> needless = checkpoints_;
  lock.unlock();
  if (bytes.empty()) return;

  try {
    // A run that was long enough for a checkpoint is worth the wait for the disk.
    write_atomically(new_part(folder_), bytes,
                     needless.empty() ? Durability::cached : Durability::synced);
  } catch (...) {
    lock.lock();
    bytes_.insert(0, bytes);
    throw;
  }
  std::error_code ignored;
  for (const std::filesystem::path& path : needless) std::filesystem::remove(path, ignored);
  lock.lock();
  runs_ -= runs;
  checkpoints_.erase(checkpoints_.begin(), checkpoints_.begin() + std::ssize(needless));
}

}  // namespace evoterra::detail
