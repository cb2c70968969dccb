#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <mutex>
#include <string>
#include <vector>

#include "storage/records.hpp"

namespace evoterra::detail {

/// Collects finished work from many threads, so that one part holds many small runs.
class PartWriter {
 public:
  explicit PartWriter(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// The run's `checkpoint`, if it has one, is removed once the record is in a part.
  void add(const RunRecord& record, const std::filesystem::path& checkpoint);
  std::uint64_t add(const Stretch& stretch);

  /// Whether so much waits that a writer should call `flush` itself.
  bool is_full() const;

  /// On return, all that was added is in a part. If that fails, it waits for the next call.
  void flush();

  std::size_t waiting_runs() const;

 private:
  std::filesystem::path folder_;
  std::mutex flushing_;
  mutable std::mutex mutex_;  ///< For these:
  std::string bytes_;
  std::size_t runs_ = 0;
  std::vector<std::filesystem::path> checkpoints_;
};

}  // namespace evoterra::detail
