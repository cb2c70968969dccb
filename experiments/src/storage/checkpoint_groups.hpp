// Under MPI the root writes the checkpoints of the other ranks, many to a file, so that the number
// of new files does not grow with the ranks. Such a file is a *group*. A sweep that goes on first
// unpacks its groups into a file for each run.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>

#include "storage/checkpoints.hpp"

namespace evoterra::detail {

inline constexpr std::string_view checkpoint_group_extension = ".checkpoints";

/// A checkpoint as a group holds it.
std::string group_entry(const std::string& run_id, const Checkpoint& checkpoint);

/// Writes groups, and removes each when it holds the latest checkpoint of no run.
class GroupWriter {
 public:
  explicit GroupWriter(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// Replaces the run's earlier entry. An empty one says that the run needs no checkpoint any more.
  /// May be called from any thread.
  void set(std::size_t run, std::string entry);

  /// Puts all new entries into one group. If that throws, they wait for the next call. For one
  /// thread at a time.
  void flush();

 private:
  void release(std::size_t run);

  std::filesystem::path folder_;
  std::map<std::size_t, std::string> group_of_;  ///< For each run, the name of a file.
  std::map<std::string, std::size_t> runs_in_;   ///< For each such name, a count.
  std::mutex mutex_;                             ///< For this:
  std::map<std::size_t, std::string> waiting_;
};

/// Shows the record of each intact checkpoint in the folder's groups. A run may have several.
void for_each_grouped_record(const std::filesystem::path& folder,
                             const std::function<void(const CheckpointRecord&)>& visit);

/// Gives each run that `is_needed` its furthest checkpoint as a file of its own, and removes the
/// groups. `note`, if given, is told of damage. Returns whether there were groups.
bool unpack_groups(const std::filesystem::path& folder,
                   const std::function<bool(const RunKey&)>& is_needed,
                   const std::function<void(const std::string&)>& note);

}  // namespace evoterra::detail
