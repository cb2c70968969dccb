#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "evoterra/io/detail/atomic_file.hpp"
#include "storage/records.hpp"

namespace evoterra::detail {

/// Collects finished work from many threads, so that one part holds many small runs.
class PartWriter {
 public:
  explicit PartWriter(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// If the run has a checkpoint, `remove_checkpoint` is called once the record is in a part.
  void add(const RunRecord& record, std::function<void()> remove_checkpoint);
  std::uint64_t add(const Stretch& stretch);

  /// Takes the frames of another rank's writer, and calls `on_written` once they are in a part.
  void adopt(const std::string& frames, Durability durability, std::function<void()> on_written);

  /// Whether a stretch of history is not yet in a part. A checkpoint may refer to it.
  bool has_waiting_stretches() const;

  /// Whether so much waits that a writer should call `flush` itself.
  bool is_full() const;

  /// Returns whether another rank has written the bytes.
  using HandOver = std::function<bool(const std::string& bytes, Durability)>;

  /// On return, all that was added is in a part. If that fails, it waits for the next call.
  void flush(const HandOver& hand_over = {});

  std::size_t waiting_runs() const;

 private:
  std::filesystem::path folder_;
  std::mutex flushing_;
  mutable std::mutex mutex_;  ///< For these:
  std::string bytes_;
  std::size_t runs_ = 0;
  std::size_t stretches_ = 0;
  bool needs_sync_ = false;
  std::vector<std::function<void()>> on_written_;
};

}  // namespace evoterra::detail
