#include "running/run_task.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <stdexcept>

#include "evoterra/experiments/detail/results.hpp"
#include "evoterra/io/detail/json.hpp"

namespace evoterra::detail {
namespace {

/// A problem's text may hold any bytes, and the results hold UTF-8.
std::string valid_utf8(std::string text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return text;
  const std::string quoted =
      Json(std::move(text)).dump(-1, ' ', false, Json::error_handler_t::replace);
  return Json::parse(quoted).get<std::string>();
}

/// As the results file gives them back.
void keep_as_stored(std::vector<Metric>& metrics) {
  std::erase_if(metrics, [](const Metric& metric) { return std::isnan(metric.value); });
  for (Metric& metric : metrics) metric.name = valid_utf8(std::move(metric.name));
  std::ranges::stable_sort(metrics, {}, &Metric::name);
  const auto are_namesakes = [](const Metric& a, const Metric& b) { return a.name == b.name; };
  metrics.erase(std::unique(metrics.begin(), metrics.end(), are_namesakes), metrics.end());
}

void keep_as_stored(Score& answer) {
  Score kept{.fitness = answer.fitness,
             .metrics = std::move(answer.metrics),
             .failed = answer.failed && !answer.recovered};
  keep_as_stored(kept.metrics);
  for (const AnswerList& list : answer_lists) {
    std::vector<double>& values = kept.*list.values = std::move(answer.*list.values);
    while (!values.empty() && std::isnan(values.back())) values.pop_back();
  }
  answer = std::move(kept);
}

/// Makes the fitness of what is not feasible the worst, so that nothing counts it as a success.
void mark_infeasible(RunRecord& record, const Score& best, bool maximize) {
  const double worst = maximize ? -worst_fitness : worst_fitness;
  for (auto& collection : record.collections) {
    for (Member& member : collection.second) {
      if (ScoreOrder::is_feasible(member.score)) continue;
      member.score.fitness = worst;
      std::ranges::fill(member.score.objectives, worst);
    }
  }
  if (ScoreOrder::is_feasible(best)) return;
  for (Metric& metric : record.row.metrics) {
    if (metric.name == "fresh_fitness") metric.value = worst;
  }
  record.row.metrics.push_back({"infeasible_fitness", record.row.best_fitness});
  record.row.best_fitness = worst;
}

RunRow row_of(const Run& run, const Progress& progress) {
  return {.run = run.number,
          .id = run.id,
          .case_number = run.case_number,
          .repeat = run.repeat,
          .seed = run.seed,
          .generations = progress.generation,
          .evaluations = progress.evaluations,
          .seconds = progress.seconds};
}

}  // namespace

RunTask::RunTask(RunKey key, const Run& run, std::shared_ptr<const Model> model, StretchSink sink,
                 Scheduler* scheduler)
    : key_(key),
      run_(run),
      model_(std::move(model)),
      search_(model_->search(run.seed, {run.number, run.repeat}, scheduler)),
      sink_(std::move(sink)),
      first_state_size_(search_->save().bytes.size()) {
  if (key_.evaluations) search_->log_evaluations();
}

void RunTask::resume(Checkpoint checkpoint) {
  if (checkpoint.record.key != key_) throw std::runtime_error("it belongs to another run");
  search_->load(checkpoint.state);
  if (progress().seconds == 0) search_->set_seconds(checkpoint.record.progress.seconds);
  first_generation_ = progress().generation;
  first_state_size_ = search_->save().bytes.size();
  history_ = std::move(checkpoint.record.history);
  recorded_through_ = checkpoint.record.recorded_through;
  // A run that is extended may have rows that were recorded only for being its last.
  std::erase_if(history_.rest.rows,
                [&](const GenerationRow& row) { return row.generation % key_.every != 0; });
}

RunRecord RunTask::finish(const Team& team, const std::stop_token& stop, const Callback& callback) {
  while (true) {
    record_generation();
    if (callback && progress().generation >= 0 && callback(*search_)) {
      search_->finish("callback", team, stop);
    }
    if (!search_->stop_reason().empty()) break;
    search_->advance(team, stop);
  }
  Outcome outcome = search_->outcome(key_.population);
  std::string models = model_->stored_models(outcome);
  RunRecord record{key_, row_of(run_, progress()), history_, std::move(outcome.collections)};
  record.models = std::move(models);
  if (record.row.generations % key_.every != 0) add_rows(record.history.rest);
  if (run_.keeps_state) record.state = search_->last_state();
  record.row.done = true;
  record.row.stop_reason = search_->stop_reason();
  record.row.best_fitness = outcome.best.score.fitness;
  record.row.best = std::move(outcome.best.genome);
  record.row.metrics = std::move(outcome.metrics);
  mark_infeasible(record, outcome.best.score, model_->maximizes());
  for (Metric& metric : record.row.metrics) metric.name = valid_utf8(std::move(metric.name));
  return record;
}

void RunTask::record_generation() {
  const std::scoped_lock lock(mutex_);
  record_while_locked();
}

void RunTask::record_while_locked() {
  const Progress now = progress();
  if (now.generation == recorded_through_) return;
  history_.store_if_full(sink_);
  Stretch& rest = history_.rest;
  if (now.generation % key_.every == 0) add_rows(rest);
  if (history_.has_improvements) {
    std::ranges::copy(search_->improvements(), std::back_inserter(rest.improvements));
  }
  for (Evaluation& one : search_->evaluations()) {
    keep_as_stored(one.member.score);
    rest.evaluations.push_back(std::move(one));
  }
  recorded_through_ = now.generation;
}

void RunTask::add_rows(Stretch& stretch) const {
  const Progress now = progress();
  std::int64_t island = 0;
  for (Statistics& statistics : search_->statistics()) {
    keep_as_stored(statistics.metrics);
    stretch.rows.push_back({now.generation, island++, now.evaluations, std::move(statistics)});
  }
}

Checkpoint RunTask::checkpoint() {
  const std::scoped_lock lock(mutex_);
  Snapshot snapshot = search_->save();
  // A state does not hold the evaluations that led to it. The run's thread now waits for the lock.
  if (key_.evaluations && snapshot.generation > recorded_through_) record_while_locked();
  return {{key_, progress(), history_, recorded_through_}, std::move(snapshot.bytes)};
}

bool RunTask::has_new_scores(const Checkpoint& checkpoint) const {
  // Within a generation, the saved state grows only by the scores that it has so far.
  return checkpoint.record.progress.generation > first_generation_ ||
         checkpoint.state.size() > first_state_size_;
}

RunRecord failure_of(RunKey key, const Run& run, const Progress& progress, std::string error) {
  RunRecord record{key, row_of(run, progress)};
  record.row.error = valid_utf8(std::move(error));
  return record;
}

std::string current_error() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "out of memory";
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "an exception that is no std::exception";
  }
}

}  // namespace evoterra::detail
