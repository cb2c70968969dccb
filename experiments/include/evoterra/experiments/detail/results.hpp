#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "evoterra/experiments/detail/rows.hpp"

namespace evoterra::detail {

class Source;

/// A plan, and on demand the cases that it stores.
struct SweepDefinition {
  SweepPlan plan;
  std::function<CaseRow(std::size_t)> case_row;
};

/// A list of numbers in an answer, which /evaluations gives the columns NAME_0, NAME_1 and so on.
struct AnswerList {
  std::string_view name;
  std::vector<double> Score::*values;
};

inline constexpr std::array<AnswerList, 4> answer_lists{{{"objective", &Score::objectives},
                                                         {"descriptor", &Score::descriptors},
                                                         {"constraint", &Score::constraints},
                                                         {"equality", &Score::equalities}}};

struct AnswerColumns {
  std::array<std::size_t, answer_lists.size()> widths{};
  std::set<std::string> metrics;
};

/// The columns that depend on the problems: the union over all runs.
struct Columns {
  struct Widths {
    std::size_t objectives = 0;
    std::size_t descriptors = 0;
  };

  std::set<std::string> metrics;
  std::set<std::string> generation_metrics;
  std::map<std::string, Widths> collections;
  AnswerColumns answers;
  bool has_states = false;
};

enum class RunState : std::uint8_t { missing, failed, done };

/// Of the runs that a shard owns.
struct Tally {
  std::size_t done = 0;
  std::size_t failed = 0;
  std::size_t left = 0;

  std::size_t total() const { return done + failed + left; }
};

/// A sweep's results as they stood when they were opened, whether it is finished or still running.
/// Rows are read on demand, fastest in run order. Nothing here loads a problem or an input file.
/// For one thread at a time.
class Results {
 public:
  /// Reads OUT.h5, OUT.h5.parts or both. Throws InputError if neither holds results.
  explicit Results(const std::string& path);

  /// Those runs in `sources` that belong to `definition`. Of a run found twice, the first counts.
  Results(SweepDefinition definition, std::vector<std::shared_ptr<Source>> sources);

  const SweepPlan& plan() const { return definition_.plan; }
  CaseRow case_row(std::size_t case_number) const;  ///< Blank unless the plan stores it.
  const Columns& columns() const { return columns_; }
  Tally tally() const { return tally(0, plan().run_count()); }
  Tally tally(std::size_t first_run, std::size_t end_run) const;

  /// One message for each damaged file, whose runs count as missing.
  const std::vector<std::string>& damage() const { return damage_; }

  /// The run that a user names by number or id. Throws InputError if it is missing.
  std::size_t find(std::string_view number_or_id) const;

  /// Up to `count` of a case's runs that are done, best first. Of equals the earlier is the better.
  std::vector<std::size_t> best_runs(std::size_t case_number, std::size_t count) const;

  RunState state(std::size_t run) const { return slot(run).state; }

  /// These need a run that is not missing.
  RunRow row(std::size_t run) const;
  void history(std::size_t run, const HistoryVisitor& visit) const;
  /// None if release 0.1.0 began the run, or if it found nothing feasible.
  std::vector<Improvement> improvements(std::size_t run) const;
  void evaluations(std::size_t run, const EvaluationVisitor& visit) const;
  std::string last_state(std::size_t run) const;  ///< Empty if none was kept.
  Collections collections(std::size_t run) const;
  std::string models(std::size_t run) const;  ///< From Model::stored_models; empty in old files.
  std::vector<Artifact> artifacts(std::size_t run) const;  ///< None until the file is written.
  const Source& source(std::size_t run) const;

  /// The first run with the same id: an earlier one, if two cases have the same settings.
  std::size_t original(std::size_t run) const;

  /// The first case with this id, or the number of cases.
  std::size_t case_with(std::uint64_t case_id) const;

  /// How many of the sources' runs are not in the plan.
  std::size_t foreign_runs() const { return foreign_runs_; }

 private:
  struct Slot {
    std::uint64_t place = 0;
    double best_fitness = no_value;
    std::uint32_t source = 0;
    RunState state = RunState::missing;
  };

  void index();
  const Slot& slot(std::size_t run) const { return slots_.at(original(run)); }

  std::string path_;
  SweepDefinition definition_;
  std::vector<std::shared_ptr<Source>> sources_;
  std::vector<std::pair<std::uint64_t, std::size_t>> cases_by_id_;
  std::vector<Slot> slots_;
  Columns columns_;
  std::vector<std::string> damage_;
  std::size_t foreign_runs_ = 0;
};

/// "a=1, b=T2"; empty if nothing is swept.
std::string describe_case(const SweepPlan& plan, const CaseRow& row);

struct FoundRun {
  RunRow row;             ///< `row.best` is the genome's text.
  std::string settings;   ///< Of its case, as JSON: problem, algorithm, islands and stop.
  std::string directory;  ///< What a relative path in the settings starts from.
  bool has_plugins = false;
};

/// What `OUT.h5 --run N` names. Throws InputError unless that run is done.
FoundRun find_run(const std::string& path, std::string_view number_or_id);

/// A run that has begun and not ended, as of its last checkpoint.
struct RunUnderWay {
  std::size_t run = 0;
  Progress progress;
  Timing timing;
};

/// In run order. `results` are those of `path`.
std::vector<RunUnderWay> checkpointed_runs(const std::string& path, const Results& results);

}  // namespace evoterra::detail
