#include "running/part_writer.hpp"

#include "storage/parts.hpp"

namespace evoterra::detail {

void PartWriter::add(const RunRecord& record, std::function<void()> remove_checkpoint) {
  std::string frame;
  append_frame(frame, FrameKind::run, bytes_of(record));
  const std::scoped_lock lock(mutex_);
  bytes_ += frame;
  ++runs_;
  if (!remove_checkpoint) return;
  on_written_.push_back(std::move(remove_checkpoint));
  // A run that was long enough for a checkpoint is worth the wait for the disk.
  needs_sync_ = true;
}

std::uint64_t PartWriter::add(const Stretch& stretch) {
  const std::string payload = bytes_of(stretch);
  const std::scoped_lock lock(mutex_);
  ++stretches_;
  return append_frame(bytes_, FrameKind::history, payload);
}

void PartWriter::adopt(const std::string& frames, Durability durability,
                       std::function<void()> on_written) {
  const std::scoped_lock lock(mutex_);
  bytes_ += frames;
  needs_sync_ = needs_sync_ || durability == Durability::synced;
  on_written_.push_back(std::move(on_written));
}

bool PartWriter::has_waiting_stretches() const {
  const std::scoped_lock lock(mutex_);
  return stretches_ > 0;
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

void PartWriter::flush(const HandOver& hand_over) {
  const std::scoped_lock one_at_a_time(flushing_);
  std::unique_lock lock(mutex_);
  const std::string bytes = std::exchange(bytes_, {});
  const bool syncs = std::exchange(needs_sync_, false);
  const std::size_t runs = runs_, stretches = stretches_;
  const std::vector<std::function<void()>> on_written = on_written_;
  lock.unlock();
  if (bytes.empty()) return;

  try {
    const Durability durability = syncs ? Durability::synced : Durability::cached;
    if (!hand_over || !hand_over(bytes, durability)) {
      write_atomically(new_part(folder_), bytes, durability);
    }
  } catch (...) {
    lock.lock();
    bytes_.insert(0, bytes);
    needs_sync_ = needs_sync_ || syncs;
    throw;
  }
  for (const std::function<void()>& call : on_written) call();
  lock.lock();
  runs_ -= runs;
  stretches_ -= stretches;
  on_written_.erase(on_written_.begin(), on_written_.begin() + std::ssize(on_written));
}

}  // namespace evoterra::detail
