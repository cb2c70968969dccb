#include "evoterra/experiments/detail/replay.hpp"

#include <fmt/core.h>

#include <cmath>

#include "evoterra/io/detail/hash.hpp"
#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/error.hpp"
#include "running/run_task.hpp"
#include "running/score_queue.hpp"
#include "storage/differences.hpp"
#include "storage/frames.hpp"

namespace evoterra::detail {
namespace {

/// Stands for a history, however it is cut into stretches.
struct HistoryDigest {
  std::set<std::string> metrics;  ///< Those that count, since a later release may record more.
  std::uint64_t hash = 0;

  void add(std::span<const GenerationRow> rows) {
    for (GenerationRow row : rows) {
      std::erase_if(row.statistics.metrics,
                    [&](const Metric& metric) { return !metrics.contains(metric.name); });
      hash = combine(hash, hash_name(bytes_of(row)));
    }
  }
};

struct EvaluationDigest {
  std::uint64_t hash = 0;

  void operator()(std::span<const Evaluation> evaluations) {
    for (const Evaluation& one : evaluations) hash = combine(hash, hash_name(bytes_of(one)));
  }
};

/// What the file keeps of them.
std::string stored_form(Collections collections) {
  std::erase_if(collections, [](const auto& named) { return named.second.empty(); });
  for (auto& [name, members] : collections) {
    for (Member& member : members) {
      const Score& whole = member.score;
      member.score = {.fitness = whole.fitness,
                      .objectives = whole.objectives,
                      .descriptors = whole.descriptors};
    }
  }
  return bytes_of(collections);
}

/// A results file may come from anyone.
void require_trust(bool trusted, const std::string& origin, std::string_view deed,
                   const Json& what) {
  if (trusted || what.empty()) return;
  throw InputError(fmt::format("{} would {} {}; if you trust the file, add --trust", origin, deed,
                               what.dump(-1, ' ', true)));
}

/// A replay has neither the same clock nor the callback, so such a run goes as far as it went.
bool was_stopped_from_outside(const RunRow& row) {
  return row.stop_reason == "seconds" || row.stop_reason == "callback";
}

std::pair<Experiment, Case> stored_case(const Results& results, const RunRow& row,
                                        Registry registry, bool trusted) {
  const CaseRow stored = results.case_row(row.case_number);
  auto settings = Json::parse(stored.settings);
  settings["plugins"] = Json::parse(results.plan().experiment).value("plugins", Json::array());
  settings["stop"].erase("seconds");
  if (was_stopped_from_outside(row) || !row.done) {
    settings["stop"]["generations"] = row.generations + (row.done ? 0 : 1);
  } else if (settings["stop"]["generations"].is_null()) {
    settings["stop"]["generations"] = row.generations + 1;
  }
  const std::string origin = fmt::format("the settings of run {}", row.run);
  if (settings["problem"].contains("python")) {
    throw InputError(fmt::format(
        "run {} was scored by a Python function, which the file does not hold; compute it again by "
        "evoterra.run(results.experiment, fitness=f)",
        row.run));
  }
  require_trust(trusted, origin, "load the plug-ins", settings["plugins"]);
  const Experiment experiment =
      Experiment::parse(settings.dump(), results.plan().directory, origin, {}, std::move(registry));
  Case read = experiment.read_case(0);
  require_trust(trusted, origin, "run the command",
                Json::parse(read.settings)["problem"]["command"]);
  for (const HashedFile& file : read.files) {
    const auto hash = stored.inputs.find(file.key);
    const bool has_its_bytes = hash != stored.inputs.end() && hash->second == file.hash;
    const auto as_read = stored.inputs.find(as_read_key(file.key));
    if (has_its_bytes && (as_read == stored.inputs.end() || as_read->second == file.as_read)) {
      continue;
    }
    throw InputError(fmt::format("{}: {}: {}{} has changed since the run", origin, file.key,
                                 has_its_bytes ? "a file that describes " : "", file.path));
  }
  return {experiment, std::move(read)};
}

std::vector<std::string> row_differences(const RunRow& stored, const RunRow& now) {
  std::vector<std::string> differences;
  const auto compare = [&](std::string_view name, const auto& was, const auto& is) {
    const auto both_nan = [&] {
      if constexpr (std::is_same_v<decltype(was), const double&>) {
        return std::isnan(was) && std::isnan(is);
      }
      return false;
    };
    if (was == is || both_nan()) return;
    differences.push_back(fmt::format("{}: stored {}, replayed {}", name, was, is));
  };
  const auto status = [](const RunRow& row) { return row.done ? "done" : "failed: " + row.error; };
  compare("status", status(stored), status(now));
  if (stored.done != now.done) return differences;
  if (!was_stopped_from_outside(stored))
    compare("stop_reason", stored.stop_reason, now.stop_reason);
  compare("generations", stored.generations, now.generations);
  compare("evaluations", stored.evaluations, now.evaluations);
  compare("best_fitness", stored.best_fitness, now.best_fitness);
  compare("best", stored.best, now.best);
  for (const Metric& metric : stored.metrics) {
    compare(metric.name, metric.value, now.metric(metric.name));
  }
  return differences;
}

}  // namespace

std::vector<std::string> replay_run(const Results& results, std::size_t run, Registry registry,
                                    int threads, bool trusted) {
  const RunRow stored = results.row(run);
  const auto [experiment, read] = stored_case(results, stored, std::move(registry), trusted);
  const RunKey key = RunKey::of(0, 0, results.plan().record);
  const Run again{run, stored.case_number, stored.repeat, stored.seed, stored.id};

  // A run without improvements may be one of a release that recorded no metrics either.
  const std::vector<Improvement> stored_improvements = results.improvements(run);
  HistoryDigest stored_history;
  if (!stored_improvements.empty()) stored_history.metrics = results.columns().generation_metrics;
  HistoryDigest replayed_history = stored_history;
  std::vector<Improvement> improvements;
  EvaluationDigest stored_evaluations, replayed_evaluations;
  const auto digest = [&](const Stretch& stretch) {
    replayed_evaluations(stretch.evaluations);
    replayed_history.add(stretch.rows);
    std::ranges::copy(stretch.improvements, std::back_inserter(improvements));
    return std::uint64_t{0};
  };
  ScoreQueue scores(threads);
  ScoreQueue::Client client(scores, stored.case_number, read.model->workers());
  std::optional<RunTask> task;
  RunRecord record;
  try {
    task.emplace(key, again, read.model, digest, read.model->workers() ? &client : nullptr);
    Team::lead(threads, [&](const Team& team) { record = task->finish(team, {}); });
  } catch (...) {
    record = failure_of(key, again, task ? task->progress() : Progress{}, current_error());
  }
  experiment.require_unchanged_files(read);
  std::vector<std::string> differences = row_differences(stored, record.row);
  if (!stored.done || !record.row.done) return differences;

  digest(record.history.rest);
  results.history(run, [&](std::span<const GenerationRow> rows) { stored_history.add(rows); });
  if (stored_history.hash != replayed_history.hash) {
    differences.emplace_back("its rows in /generations differ");
  }
  if (!stored_improvements.empty() && stored_improvements != improvements) {
    differences.emplace_back("its rows in /improvements differ");
  }
  results.evaluations(run, std::ref(stored_evaluations));
  if (stored_evaluations.hash != replayed_evaluations.hash) {
    differences.emplace_back("its rows in /evaluations differ");
  }
  if (stored_form(results.collections(run)) != stored_form(record.collections)) {
    differences.emplace_back("its recorded individuals differ");
  }
  return differences;
}

}  // namespace evoterra::detail
