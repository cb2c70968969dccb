#pragma once

#include <filesystem>

namespace evoterra::terrain {

/// A temporary file beside `target`, which takes its place in one step or else is removed.
class PendingFile {
 public:
  /// Throws InputError if `target` cannot be written.
  explicit PendingFile(const std::filesystem::path& target);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  const std::filesystem::path& path() const { return temporary_; }
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
};

}  // namespace evoterra::terrain
