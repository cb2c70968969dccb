#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/framework/detail/model.hpp"
#include "evoterra/framework/registry.hpp"
#include "evoterra/io/detail/archive.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {

/// What the results keep of each run.
struct Recording {
  std::int64_t every = 1;     ///< Generations whose number is a multiple of this, and the last.
  bool population = false;    ///< The last population too.
  std::size_t artifacts = 3;  ///< How many of each case's best runs keep their artifacts.
  bool evaluations = false;   ///< Every genome that was scored, with its answer.
  std::optional<bool> state;  ///< Each run's last; by default, if the problem is the user's own.

  static auto fields(auto& self) {
    return std::tuple_cat(std::tie(self.every, self.population, self.artifacts),
                          since<3>(self.evaluations, self.state));
  }
};

struct SweptKey {
  std::string key;       ///< Dotted; or "label", for the labels of a sweep's `cases`.
  bool numeric = false;  ///< Every case gives it a bare number.

  static auto fields(auto& self) { return std::tie(self.key, self.numeric); }
};

/// What one case gives a swept key.
struct SweptValue {
  std::string text;   ///< The label, a text without its quotes, or JSON.
  double number = 0;  ///< If the key is numeric.

  static auto fields(auto& self) { return std::tie(self.text, self.number); }
};

struct HashedFile {
  std::string key;      ///< Dotted.
  std::string path;     ///< Absolute.
  std::string hash;     ///< Of the contents when the experiment was loaded, in hexadecimal.
  std::string as_read;  ///< See note_as_read.
};

/// An input file no longer has the contents that the runs' ids name.
class ChangedInput : public InputError {
 public:
  using InputError::InputError;
};

/// One combination of settings.
struct Case {
  std::string settings;  ///< JSON: problem, algorithm, islands and stop, with all defaults.
  std::string identity;  ///< JSON: those that can change a result and differ from their defaults.
  std::vector<HashedFile> files;
  std::shared_ptr<const Model> model;
};

struct Run {
  std::size_t number = 0;  ///< case_number * repeats + repeat
  std::size_t case_number = 0;
  std::size_t repeat = 0;
  std::uint64_t seed = 0;  ///< From the experiment's seed and the repeat alone; below 2^53.
  /// 16 hexadecimal digits, from the case's identity, its files' contents and the seed. Cases that
  /// resolve to the same settings share their runs' ids.
  std::string id;
  bool keeps_state = false;  ///< For a later extension.
};

/// An experiment file in which every case has been checked. It is immutable, cheap to copy, and
/// safe to share between threads. Cases are made on demand, so that a large sweep takes little
/// memory.
class Experiment {
 public:
  /// Each of `overrides` is the KEY=VALUE of one `--set`. An InputError names the file and the key.
  /// `program_hash` stands for code that the caller has put into `registry`, as a plug-in's does.
  static Experiment load(const std::string& path, const std::vector<std::string>& overrides,
                         Registry registry, const std::string& program_hash = {});

  /// Paths in `text` are relative to `directory`. Errors call the text `origin`.
  static Experiment parse(std::string_view text, const std::string& directory,
                          const std::string& origin, const std::vector<std::string>& overrides,
                          Registry registry, const std::string& program_hash = {});

  const std::string& name() const;  ///< If the file has none, the file's name with no extension.
  std::uint64_t seed() const;
  std::size_t repeats() const;
  const Recording& record() const;
  double checkpoint_seconds() const;

  /// The JSON with the overrides applied. Parsed from `directory()`, it gives the same runs.
  const std::string& text() const;
  const std::string& directory() const;  ///< Absolute.

  std::size_t case_count() const;

  /// Each call makes a model of its own. Throws ChangedInput.
  Case read_case(std::size_t number) const;

  /// Throws ChangedInput. A problem may read its files at any time, so this must pass after any
  /// work that is to be kept.
  void require_unchanged_files(const Case& read) const;

  const MemoryNeed& memory_need(std::size_t case_number) const;  ///< Of each of its runs.

  bool depends_on_stop(std::size_t case_number) const;  ///< See planned_stop.

  const std::vector<SweptKey>& swept_keys() const;
  std::vector<SweptValue> swept_values(std::size_t case_number) const;  ///< One for each key.
  std::string describe(std::size_t case_number) const;                  ///< "a=1, b=T2"

  std::size_t run_count() const { return case_count() * repeats(); }
  Run run(std::size_t number) const;  ///< Takes about a microsecond.

 private:
  struct State;

  explicit Experiment(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

}  // namespace evoterra::detail
