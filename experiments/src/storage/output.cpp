#include "storage/output.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <set>

#include "evoterra/io/error.hpp"
#include "storage/checkpoint_groups.hpp"
#include "storage/hdf5/checksum.hpp"
#include "storage/plan_file.hpp"
#include "storage/unreadable.hpp"

namespace evoterra::detail {

namespace fs = std::filesystem;

namespace {

/// A shard stores the cases that it has a run of, and those whose runs it may hold from before.
SweepDefinition with_own_cases(SweepDefinition definition, const OutputContents& contents) {
  SweepPlan& plan = definition.plan;
  if (plan.shard.count == 1) return definition;
  std::set<std::uint64_t> ids;
  for (std::size_t number = 0; number < plan.case_count(); ++number) {
    if (plan.owns_case(number)) ids.insert(plan.case_ids[number]);
  }
  for (const SweepDefinition* old : contents.definitions()) {
    for (std::size_t number = 0; number < old->plan.case_count(); ++number) {
      if (old->plan.stores_case(number)) ids.insert(old->plan.case_ids[number]);
    }
  }
  for (const std::uint64_t id : plan.case_ids) plan.absent_cases.push_back(!ids.contains(id));
  return definition;
}

bool needs_checkpoint(const RunKey& key, const Results& results) {
  const std::optional<std::size_t> run = run_of(key, results);
  return !run || results.state(*run) != RunState::done;
}

}  // namespace

std::vector<const SweepDefinition*> OutputContents::definitions() const {
  std::vector<const SweepDefinition*> all;
  if (plan) all.push_back(&*plan);
  if (file) all.push_back(&file->definition);
  return all;
}

std::vector<std::shared_ptr<Source>> OutputContents::sources() const {
  if (file) return {file->source, parts};
  return {parts};
}

Output::Output(const std::string& path) : name_(path) {
  constexpr std::string_view suffix = parts_folder_extension;
  if (path.empty()) throw InputError("the name of the results file is empty");
  std::error_code error;
  if (fs::is_directory(path, error)) {
    // A pattern such as shard* names the folders too.
    while (name_.size() > 1 && name_.ends_with('/')) name_.pop_back();
    if (name_.ends_with(suffix)) name_.resize(name_.size() - suffix.size());
  }
  file_ = name_;
  // A link stays a link, and the parts lie on the file system of its target.
  for (int links = 0; links < 40 && fs::is_symlink(file_, error); ++links) {
    file_ = file_.parent_path() / fs::read_symlink(file_);
  }
  folder_ = fs::path(file_).concat(suffix);

  const fs::file_status status = fs::status(file_, error);
  if (status.type() == fs::file_type::none ||
      fs::status(folder_, error).type() == fs::file_type::none) {
    throw InputError(fmt::format("{}: {}", path, error.message()));
  }
  if (!file_.has_filename() || (fs::exists(status) && !fs::is_regular_file(status))) {
    throw InputError(
        fmt::format("{}: is a folder or a device; give a file, such as results.h5", path));
  }
  if (fs::exists(folder_, error) && !fs::is_directory(folder_, error)) {
    throw InputError(fmt::format("{}: is in the way of the folder for unfinished work; move it",
                                 folder_.string()));
  }
}

std::string Output::stamp() const {
  struct stat status {};
  if (::stat(file_.c_str(), &status) != 0 || status.st_size == 0) return "";
  return fmt::format("{} {} {}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                     status.st_mtim.tv_nsec);
}

OutputContents Output::open() const {
  // Work moves from the folder to the file, so in this order none is missed.
  OutputContents contents;
  if (std::optional<OpenFile> plan = OpenFile::open(plan_path())) {
    contents.plan = read_plan(std::move(*plan));
    contents.plan_is_damaged = !contents.plan;
  }
  contents.parts = std::make_shared<Parts>(folder_);
  contents.stamp = stamp();
  if (contents.stamp.empty()) return contents;
  if (::access(file_.c_str(), R_OK) != 0) {
    throw InputError(fmt::format("{}: cannot be read: {}", name_, std::strerror(errno)));
  }
  contents.file = read_results_file(file_);
  return contents;
}

OutputContents Output::open_results() const {
  OutputContents contents = open();
  if (!contents.definitions().empty()) return contents;
  if (contents.plan_is_damaged || !contents.parts->empty()) {
    throw UnreadableResults(fmt::format(
        "{}: is missing or damaged; run the sweep again to restore it", plan_path().string()));
  }
  throw UnreadableResults(
      fmt::format("{}: {}", name_, fs::exists(file_) ? "is empty" : "no such file"));
}

void Output::require_writable() const {
  const auto refuse = [&](std::string_view why) {
    throw InputError(fmt::format("{}: cannot be written: {}", name_, why));
  };
  if (::access(file_.c_str(), W_OK) != 0 && errno != ENOENT) refuse(std::strerror(errno));
  const fs::path parent = file_.has_parent_path() ? file_.parent_path() : ".";
  if (::access(parent.c_str(), W_OK) != 0) {
    refuse(errno == ENOENT ? "its folder does not exist" : std::strerror(errno));
  }
  try {
    const TemporaryFile trial(folder_);
  } catch (const std::system_error& error) {
    refuse(error.code().message());
  }
  ::rmdir(folder_.c_str());
}

bool Output::set_plan(const SweepDefinition& definition, const OutputContents& contents) const {
  TemporaryFile temporary(folder_);
  write_plan(temporary, with_own_cases(definition, contents));
  if (stamp() != contents.stamp) return false;
  const bool replaces = contents.plan || contents.plan_is_damaged;
  return replaces ? temporary.publish(plan_path()) : temporary.publish_new(plan_path());
}

bool Output::finish(const Results& results, const OutputContents& contents,
                    const ArtifactSupply& supply, const std::stop_token& stop) const {
  {
    TemporaryFile temporary(folder_);
    write_results_file(temporary.path(), results, supply, stop);
    append_checksum(temporary);
    temporary.sync();
    std::error_code error;
    const fs::file_status old = fs::status(file_, error);
    if (!error) fs::permissions(temporary.path(), old.permissions(), error);
    if (stamp() != contents.stamp || !temporary.publish(file_)) return false;
  }
  sync_folder(file_.parent_path());
  tidy(results, contents);
  return true;
}

bool Output::unpack_checkpoints(const Results& results,
                                const std::function<void(const std::string&)>& note) const {
  const auto is_needed = [&](const RunKey& key) { return needs_checkpoint(key, results); };
  return unpack_groups(folder_, is_needed, note);
}

void Output::tidy(const Results& results, const OutputContents& contents) const {
  unpack_checkpoints(results);
  std::error_code ignored;
  bool keeps_checkpoints = false;
  for (const fs::path& path : files_in(folder_, checkpoint_extension)) {
    const std::optional<CheckpointRecord> record = read_checkpoint_record(path);
    if (!record || results.plan().replaces(record->key.case_id) ||
        !needs_checkpoint(record->key, results)) {
      fs::remove(path, ignored);
    } else {
      keeps_checkpoints = true;
    }
  }
  contents.parts->remove(keeps_checkpoints);
  for (const fs::path& path : files_in(folder_, TemporaryFile::extension))
    fs::remove(path, ignored);
  if (results.foreign_runs() == 0) fs::remove(plan_path(), ignored);
  ::rmdir(folder_.c_str());
}

std::optional<std::size_t> run_of(const RunKey& key, const Results& results) {
  const SweepPlan& plan = results.plan();
  const std::size_t case_number = results.case_with(key.case_id);
  if (case_number == plan.case_count() || key.repeat >= plan.repeats ||
      !key.recorded_as(plan.record)) {
    return std::nullopt;
  }
  return case_number * plan.repeats + key.repeat;
}

}  // namespace evoterra::detail
