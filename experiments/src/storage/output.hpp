#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "storage/hdf5/results_file.hpp"
#include "storage/parts.hpp"

namespace evoterra::detail {

/// What an output held at one moment. Other processes may add to it, but not take from it.
struct OutputContents {
  std::optional<SweepDefinition> plan;  ///< Of the unfinished sweep.
  std::optional<ResultsFile> file;      ///< The finished one, or an earlier and smaller one.
  std::shared_ptr<Parts> parts;
  bool plan_is_damaged = false;
  std::string stamp;  ///< Changes when the file is replaced.

  /// The latest first. Empty for a new output.
  std::vector<const SweepDefinition*> definitions() const;
  std::vector<std::shared_ptr<Source>> sources() const;
};

/// OUT.h5, with the folder OUT.h5.parts beside it.
class Output {
 public:
  /// Throws InputError if `path` cannot be a results file.
  explicit Output(const std::string& path);

  const std::string& name() const { return name_; }
  const std::filesystem::path& folder() const { return folder_; }
  std::filesystem::path plan_path() const { return folder_ / "plan"; }

  /// Throws InputError if the file is there and cannot be read as results.
  OutputContents open() const;

  /// As `open`, and throws UnreadableResults unless there are results, finished or not.
  OutputContents open_results() const;

  /// Throws InputError unless the file and its parts can be written.
  void require_writable() const;

  /// Records what the sweep now consists of. Returns false if another process came first.
  [[nodiscard]] bool set_plan(const SweepDefinition& definition,
                              const OutputContents& contents) const;

  /// Replaces the file by `results`, which include `contents`, and removes the parts that it now
  /// holds. Returns false, with nothing changed, if another process came first.
  [[nodiscard]] bool finish(const Results& results, const OutputContents& contents,
                            const ArtifactSupply& supply, const std::stop_token& stop) const;

  /// Gives the runs that are not done in `results` the checkpoints that other ranks left in groups.
  /// Returns whether there were groups.
  bool unpack_checkpoints(const Results& results,
                          const std::function<void(const std::string&)>& note = {}) const;

  /// Removes what the file, whose runs are `results`, has made needless.
  void tidy(const Results& results, const OutputContents& contents) const;

 private:
  std::string stamp() const;

  std::string name_;
  std::filesystem::path file_, folder_;
};

/// The run that a checkpoint or a part belongs to, if it is in the plan.
std::optional<std::size_t> run_of(const RunKey& key, const Results& results);

}  // namespace evoterra::detail
