#include "evoterra/experiments/detail/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/detail/stale_file.hpp"
#include "evoterra/io/error.hpp"
#include "storage/checkpoint_groups.hpp"
#include "storage/output.hpp"

namespace evoterra::detail {

Results::Results(const std::string& path) {
  retry_if_stale([&] {
    const OutputContents contents = Output(path).open_results();
    *this = Results(*contents.definitions().front(), contents.sources());
  });
  path_ = path;
}

Results::Results(SweepDefinition definition, std::vector<std::shared_ptr<Source>> sources)
    : definition_(std::move(definition)), sources_(std::move(sources)) {
  index();
}

void Results::index() {
  const SweepPlan& all = plan();
  for (std::size_t i = 0; i < all.case_count(); ++i) cases_by_id_.emplace_back(all.case_ids[i], i);
  std::ranges::sort(cases_by_id_);
  slots_.resize(all.run_count());

  for (std::uint32_t source = 0; source < sources_.size(); ++source) {
    const auto take = [&](const Source::Entry& entry) {
      const std::size_t case_number = case_with(entry.case_id);
      if (case_number == all.case_count() || entry.repeat >= all.repeats) {
        ++foreign_runs_;
        return false;
      }
      // Of failures, the latest has the message that matters.
      Slot& held = slots_[case_number * all.repeats + entry.repeat];
      if (held.state != RunState::done) {
        held = {entry.place, entry.best_fitness, source,
                entry.done ? RunState::done : RunState::failed};
      }
      return true;
    };
    sources_[source]->scan(all, take, columns_, damage_);
  }
}

CaseRow Results::case_row(std::size_t case_number) const {
  if (plan().stores_case(case_number)) return definition_.case_row(case_number);
  return {"{}", "{}", {}, std::vector<SweptValue>(plan().swept_keys.size())};
}

std::size_t Results::case_with(std::uint64_t case_id) const {
  const auto found = std::ranges::lower_bound(cases_by_id_, std::pair{case_id, std::size_t{0}});
  return found != cases_by_id_.end() && found->first == case_id ? found->second
                                                                : plan().case_count();
}

std::size_t Results::original(std::size_t run) const {
  const std::size_t repeats = plan().repeats;
  return case_with(plan().case_ids.at(run / repeats)) * repeats + run % repeats;
}

std::string describe_case(const SweepPlan& plan, const CaseRow& row) {
  std::string text;
  for (std::size_t i = 0; i < row.values.size(); ++i) {
    text += fmt::format("{}{}={}", i > 0 ? ", " : "", plan.swept_keys[i].key, row.values[i].text);
  }
  return text;
}

Tally Results::tally(std::size_t first_run, std::size_t end_run) const {
  Tally tally;
  for (std::size_t run = first_run; run < end_run; ++run) {
    if (!plan().owns(run)) continue;
    const RunState now = state(run);
    ++(now == RunState::done ? tally.done : now == RunState::failed ? tally.failed : tally.left);
  }
  return tally;
}

std::size_t Results::find(std::string_view number_or_id) const {
  constexpr std::size_t id_length = 16;
  if (number_or_id.size() == id_length) {
    for (std::size_t run = 0; run < slots_.size(); ++run) {
      if (state(run) != RunState::missing && row(run).id == number_or_id) return run;
    }
    throw InputError(fmt::format("{}: holds no run with the id {}", path_, number_or_id));
  }
  const std::size_t run = number_in<std::size_t>(number_or_id).value_or(slots_.size());
  if (run >= slots_.size()) {
    throw InputError(fmt::format("{}: has no run \"{}\"; give a number from 0 to {}, or an id",
                                 path_, number_or_id, slots_.size() - 1));
  }
  if (state(run) == RunState::missing) {
    throw InputError(fmt::format("{}: run {} {}", path_, run,
                                 plan().owns(run) ? "is not finished" : "is in another shard"));
  }
  return run;
}

std::vector<std::size_t> Results::best_runs(std::size_t case_number, std::size_t count) const {
  const double sign = case_row(case_number).maximize ? -1 : 1;
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t repeat = 0; repeat < plan().repeats; ++repeat) {
    const std::size_t run = case_number * plan().repeats + repeat;
    if (state(run) == RunState::done) ranked.emplace_back(sign * slot(run).best_fitness, run);
  }
  std::vector<std::size_t> best(std::min(count, ranked.size()));
  std::ranges::partial_sort(ranked, ranked.begin() + std::ssize(best));
  for (std::size_t i = 0; i < best.size(); ++i) best[i] = ranked[i].second;
  return best;
}

RunRow Results::row(std::size_t run) const {
  RunRow found = source(run).row(slot(run).place);
  found.run = run;
  found.case_number = run / plan().repeats;
  return found;
}

void Results::history(std::size_t run, const HistoryVisitor& visit) const {
  source(run).history(slot(run).place, visit);
}

std::vector<Improvement> Results::improvements(std::size_t run) const {
  return source(run).improvements(slot(run).place);
}

void Results::evaluations(std::size_t run, const EvaluationVisitor& visit) const {
  if (plan().record.evaluations) source(run).evaluations(slot(run).place, visit);
}

std::string Results::last_state(std::size_t run) const {
  return source(run).last_state(slot(run).place);
}

Collections Results::collections(std::size_t run) const {
  return source(run).collections(slot(run).place);
}

std::string Results::models(std::size_t run) const { return source(run).models(slot(run).place); }

std::vector<Artifact> Results::artifacts(std::size_t run) const {
  return source(run).artifacts(slot(run).place);
}

const Source& Results::source(std::size_t run) const {
  if (state(run) == RunState::missing) throw std::logic_error("a missing run was asked for");
  return *sources_[slot(run).source];
}

FoundRun find_run(const std::string& path, std::string_view number_or_id) {
  const Results results(path);
  const RunRow row = results.row(results.find(number_or_id));
  if (!row.done) throw InputError(fmt::format("{}: run {} failed: {}", path, row.run, row.error));
  const CaseRow of_case = results.case_row(row.case_number);
  return {row, of_case.settings, results.plan().directory, of_case.inputs.contains("plugins[0]")};
}

std::vector<RunUnderWay> checkpointed_runs(const std::string& path, const Results& results) {
  std::vector<RunUnderWay> runs;
  const auto add = [&](const CheckpointRecord& record) {
    const std::optional<std::size_t> run = run_of(record.key, results);
    if (run && results.state(*run) != RunState::done)
      runs.push_back({*run, record.progress, record.timing});
  };
  const Output output(path);
  for (const auto& checkpoint : files_in(output.folder(), checkpoint_extension)) {
    if (const std::optional<CheckpointRecord> own = read_checkpoint_record(checkpoint)) add(*own);
  }
  for_each_grouped_record(output.folder(), add);

  // Of a run's several checkpoints, the furthest stays.
  const auto order = [](const RunUnderWay& one) {
    return std::make_tuple(one.run, -one.progress.generation, -one.timing.busy_seconds);
  };
  std::ranges::sort(runs, {}, order);
  const auto of_one_run = [](const RunUnderWay& a, const RunUnderWay& b) { return a.run == b.run; };
  runs.erase(std::unique(runs.begin(), runs.end(), of_one_run), runs.end());
  return runs;
}

}  // namespace evoterra::detail
