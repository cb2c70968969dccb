#include "running/run_pool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <system_error>
#include <thread>

#include "evoterra/io/detail/json.hpp"
#include "running/pause.hpp"
#include "storage/files.hpp"
#include "storage/hdf5/layout.hpp"

namespace evoterra::detail {
namespace {

constexpr double part_seconds = 0.5;
constexpr double worth_saving_seconds = 1;  ///< Of a failed run, for its next attempt.
constexpr std::size_t max_failures_noted = 10;

double seconds_since(std::chrono::steady_clock::time_point then) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - then).count();
}

/// A lower bound on the finished share of a run, from the stop rules that are sure to end it.
double share_behind(const Progress& progress, const std::string& settings) {
  const auto stop = Json::parse(settings).at("stop");
  const auto share = [&](const char* rule, double now) {
    const auto limit = stop.find(rule);
    return limit != stop.end() && *limit > 0 ? now / limit->get<double>() : 0;
  };
  return std::clamp(
      std::max({share("generations", progress.generation),
                share("evaluations", progress.evaluations), share("seconds", progress.seconds)}),
      0.0, 1.0);
}

}  // namespace

RunPool::RunPool(const Experiment& experiment, std::filesystem::path folder, int threads,
                 const SweepObserver& observer)
    : experiment_(experiment),
      folder_(std::move(folder)),
      observer_(observer),
      cases_(experiment),
      parts_(folder_),
      groups_(folder_),
      threads_(threads),
      scores_(threads) {
  for (const auto& path : files_in(folder_, checkpoint_extension)) resumable_.insert(path.stem());
}

void RunPool::work(RunQueue* runs, Network* network, std::size_t runs_that_fit,
                   const std::stop_token& stop) {
  runs_that_fit_ = runs_that_fit;
  if (network != nullptr) {
    rank_.emplace(*network, runs,
                  Rank::Resources{cases_, scores_, parts_, groups_, stop_.get_token(),
                                  [this](const std::string& message) { note(message); }});
  }
  queue_ = rank_ ? &*rank_ : runs;
  {
    const std::stop_callback pass_on(stop, [&] { stop_.request_stop(); });
    const std::jthread watcher([&](const std::stop_token& finished) { watch(finished); });
    do {
      std::atomic<std::size_t> arrived = 0;
      takers_ = std::min<std::size_t>(threads_, runs_that_fit);
      Team::each(threads_, [&](const Team& team) {
        if (arrived++ < runs_that_fit) take_runs(team, false);
      });
      join_extra_threads();
    } while (!deferred_runs_.empty() && !stop_.stop_requested());
    if (rank_) {
      flush();
      rank_->help();
    }
  }
  flush();
  save_group();
  if (write_error_.empty() && changed_input_.empty()) return;
  if (write_error_.empty()) throw ChangedInput(changed_input_);
  throw std::runtime_error(fmt::format(
      "{}: cannot be written: {}. Only the work not yet saved is lost ({} finished runs); all "
      "earlier work is kept, and the same command goes on from there",
      folder_.string(), write_error_, parts_.waiting_runs()));
}

void RunPool::take_runs(const Team& team, bool is_extra) {
  std::shared_ptr<const Case> read;  // Kept from run to run, so that a case is prepared once.
  std::size_t case_read = 0;
  while (const std::optional<std::size_t> number = next_run(is_extra)) {
    const Run run = experiment_.run(*number);
    if (std::exchange(case_read, run.case_number) != run.case_number) read.reset();

    std::shared_ptr<ActiveRun> active;
    RunRecord record;
    try {
      if (!read) read = cases_.get(run.case_number);
      if (is_extra && !shares_workers(*read)) {
        const std::scoped_lock lock(mutex_);
        deferred_runs_.insert(*number);
        continue;
      }
      const ThreadLimit::Computing computing(scores_.limit());
      active = start(run, read);
      add_extra_thread(*read);
      record = active->task.finish(team, stop_.get_token(), callback_of(*active));
    } catch (const ChangedInput& change) {
      stop_for(change);
    } catch (...) {
      // A signal reaches a problem's own processes too, so any error may now be due to it.
      const bool stopped = stop_.stop_requested();
      const Progress progress = active ? active->task.progress() : Progress{};
      if (active && (stopped || seconds_since(active->saved_at) >= worth_saving_seconds)) {
        save(*active);
      }
      if (!stopped) record = failure_of(key_of(run), run, progress, current_error());
    }
    if (active) {
      record.row.timing = active->timing();
      forget(active, record.row.timing);
    }
    if (record.row.id.empty() || (read && !has_its_inputs(*read))) return;
    keep_record(active.get(), record);
    queue_->report(record.row.done ? 1 : 0, record.row.done ? 0 : 1);
  }
}

std::optional<std::size_t> RunPool::next_run(bool is_extra) {
  if (stop_.stop_requested()) return std::nullopt;
  {
    const std::scoped_lock lock(mutex_);
    if (!deferred_runs_.empty() && is_extra) {
      --takers_;
      return std::nullopt;
    }
    if (!deferred_runs_.empty()) return deferred_runs_.extract(deferred_runs_.begin()).value();
  }
  return queue_->take();
}

/// Only such a run is for an extra thread: any other would compute, or start workers of its own.
bool RunPool::shares_workers(const Case& read) const {
  const std::optional<Workers>& own = read.model->workers();
  const std::scoped_lock lock(mutex_);
  return own && own->count && std::ranges::any_of(active_runs_, [&](const auto& active) {
           const std::optional<Workers>& other = active->read->model->workers();
           return other && other->program == own->program;
         });
}

/// Each run that starts adds one, until there is a run for each worker. They all start together
/// so that they end together: a last run that is left alone keeps few workers busy.
void RunPool::add_extra_thread(const Case& read) {
  const std::optional<Workers>& workers = read.model->workers();
  if (!workers || !workers->count) return;
  const std::scoped_lock lock(mutex_);
  if (takers_ >= std::min(*workers->count, runs_that_fit_) || !deferred_runs_.empty()) return;
  try {
    extra_threads_.emplace_back([this] { take_runs(Team(), true); });
    ++takers_;
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer runs overlap.
  }
}

void RunPool::join_extra_threads() {
  std::unique_lock lock(mutex_);
  while (!extra_threads_.empty()) {
    std::thread last = std::move(extra_threads_.back());
    extra_threads_.pop_back();
    lock.unlock();
    last.join();
    lock.lock();
  }
}

void RunPool::forget(const std::shared_ptr<ActiveRun>& active, const Timing& timing) {
  const std::scoped_lock lock(mutex_);
  active_runs_.erase(active);
  ended_timing_ += timing;
}

Timing RunPool::ActiveRun::timing() const {
  Timing sum = timing_before;
  if (client) sum += client->timing();
  return sum;
}

RunKey RunPool::key_of(const Run& run) const {
  return RunKey::of(id_number(experiment_.run(run.number - run.repeat).id), run.repeat,
                    experiment_.record());
}

std::shared_ptr<RunPool::ActiveRun> RunPool::start(const Run& run,
                                                   const std::shared_ptr<const Case>& read) {
  const auto store = [this](const Stretch& stretch) {
    const std::uint64_t checksum = parts_.add(stretch);
    if (parts_.is_full()) flush();
    return checksum;
  };
  const std::optional<Workers>& workers = read->model->workers();
  auto client = workers || rank_
                    ? std::make_unique<ScoreQueue::Client>(scores_, run.case_number, workers)
                    : nullptr;
  Scheduler* const scheduler = client.get();
  std::shared_ptr<ActiveRun> active(new ActiveRun{
      run, read, std::move(client), {key_of(run), run, read->model, store, scheduler}});
  if (resumable_.contains(run.id)) {
    const std::filesystem::path path = checkpoint_path(folder_, run.id);
    active->has_checkpoint = true;
    try {
      if (std::optional<Checkpoint> checkpoint = read_checkpoint(path)) {
        Timing timing = checkpoint->record.timing;
        active->task.resume(std::move(*checkpoint));
        active->timing_before = std::move(timing);
      } else if (std::filesystem::exists(path)) {
        note(fmt::format("{}: is damaged; only run {} starts again", path.string(), run.number));
      }
    } catch (const std::exception& error) {
      note(fmt::format("{}: cannot be used ({}); only run {} starts again", path.string(),
                       error.what(), run.number));
    }
  }
  const std::scoped_lock lock(mutex_);
  active_runs_.insert(active);
  return active;
}

RunTask::Callback RunPool::callback_of(const ActiveRun& active) const {
  if (!observer_.generation) return {};
  return [this, &active](const Search& search) {
    return observer_.generation(active.run, *active.read, search);
  };
}

void RunPool::keep_record(ActiveRun* active, const RunRecord& record) {
  const RunRow& row = record.row;
  std::function<void()> remove_checkpoint;
  if (active != nullptr) {
    const std::scoped_lock lock(active->saving);
    active->has_ended = true;
    if (active->has_checkpoint && row.done) {
      remove_checkpoint = [this, run = active->run.number, id = row.id] {
        std::error_code ignored;
        std::filesystem::remove(checkpoint_path(folder_, id), ignored);
        if (rank_) rank_->drop_checkpoint(run);
      };
    }
  }
  parts_.add(record, std::move(remove_checkpoint));
  if (parts_.is_full()) flush();
  if (row.done && observer_.advanced) observer_.advanced();
  if (row.done && row.metric("feasible") == 0 && !std::isfinite(row.best_fitness) &&
      ++failures_ <= max_failures_noted) {
    note(fmt::format(
        "run {} found nothing feasible; its best genome has the least violation, {:.6g}", row.run,
        row.metric("violation")));
  }
  if (!row.done && ++failures_ <= max_failures_noted) {
    const std::string which = experiment_.describe(row.case_number);
    note(fmt::format("run {}{} failed: {}", row.run, which.empty() ? "" : " (" + which + ")",
                     row.error));
  }
}

bool RunPool::has_its_inputs(const Case& read) {
  try {
    experiment_.require_unchanged_files(read);
    return true;
  } catch (const ChangedInput& change) {
    stop_for(change);
    return false;
  }
}

void RunPool::stop_for(const ChangedInput& change) {
  {
    const std::scoped_lock lock(mutex_);
    changed_input_ = change.what();
  }
  stop_.request_stop();
}

void RunPool::watch(const std::stop_token& finished) {
  // Several ticks to an interval, and soon enough after a signal: mpirun kills a second later.
  const double interval = experiment_.checkpoint_seconds();
  const double tick = std::clamp(interval / 4, 0.002, 0.1);
  for (Clock::time_point flushed = Clock::now(); !stop_.stop_requested();) {
    if (!pause_for(tick, finished)) return;
    if (seconds_since(flushed) >= part_seconds) {
      flushed = Clock::now();
      flush();
      save_group();
    }
    for (const std::shared_ptr<ActiveRun>& active : active_runs()) has_its_inputs(*active->read);
    save_older_than(interval);
  }
  // Threads save their own runs as they stop. Those that are left are in a slow evaluation.
  for (const double wait : {0.1, patience_seconds}) {
    flush();
    if (!pause_for(wait, finished)) return;
    save_older_than(0);
  }
  if (flush() && observer_.stuck) {
    std::unique_lock lock(mutex_);
    if (!changed_input_.empty()) note(changed_input_);
    lock.unlock();
    observer_.stuck();
  }
  while (pause_for(part_seconds, finished)) flush();
}

void RunPool::save_older_than(double seconds) {
  for (const std::shared_ptr<ActiveRun>& active : active_runs()) {
    if (seconds_since(active->saved_at) >= seconds) save(*active);
  }
}

void RunPool::save(ActiveRun& active) {
  const std::scoped_lock lock(active.saving);
  if (active.has_ended) return;
  const std::filesystem::path path = checkpoint_path(folder_, active.run.id);
  try {
    Checkpoint checkpoint = active.task.checkpoint();
    checkpoint.record.timing = active.timing();
    if (!has_its_inputs(*active.read)) return;
    if (parts_.has_waiting_stretches() && !flush()) return;
    if (!rank_ || !rank_->hand_over(active.run.number, active.run.id, checkpoint)) {
      write_checkpoint(path, checkpoint);
    }
    active.has_checkpoint = true;
    checkpoints_fail_ = false;
    if (observer_.advanced && active.task.has_new_scores(checkpoint)) observer_.advanced();
  } catch (...) {
    if (!checkpoints_fail_.exchange(true)) note_unsaved(path);
  }
  active.saved_at = Clock::now();
}

void RunPool::save_group() {
  try {
    groups_.flush();
    groups_fail_ = false;
  } catch (...) {
    if (!std::exchange(groups_fail_, true)) note_unsaved(folder_);
  }
}

void RunPool::note_unsaved(const std::filesystem::path& path) const {
  note(
      fmt::format("{}: cannot be written: {}. If the sweep stops, only the work since each "
                  "run's last checkpoint is lost",
                  path.string(), current_error()));
}

bool RunPool::flush() {
  try {
    parts_.flush([this](const std::string& bytes, Durability durability) {
      return rank_ && rank_->hand_over(bytes, durability);
    });
    return true;
  } catch (...) {
    {
      const std::scoped_lock lock(mutex_);
      write_error_ = current_error();
    }
    stop_.request_stop();
    return false;
  }
}

std::vector<std::shared_ptr<RunPool::ActiveRun>> RunPool::active_runs() const {
  const std::scoped_lock lock(mutex_);
  return {active_runs_.begin(), active_runs_.end()};
}

void RunPool::describe(SweepProgress& progress) const {
  std::unique_lock lock(mutex_);
  progress.timing = ended_timing_;
  const std::set<std::shared_ptr<ActiveRun>> runs = active_runs_;
  lock.unlock();
  for (const std::shared_ptr<ActiveRun>& active : runs) {
    const Progress now = active->task.progress();
    const Timing timing = active->timing();
    progress.under_way.push_back({active->run.number, now, timing});
    progress.share_under_way += share_behind(now, active->read->settings);
    progress.timing += timing;
  }
  // The workers' start, and the first generation, are no guide to the rest.
  const auto is_well_begun = [](const RunUnderWay& one) { return one.progress.generation >= 2; };
  if (std::ranges::any_of(progress.under_way, is_well_begun)) {
    progress.advice = advice_on_idle_workers(progress.timing, (*runs.begin())->read->settings);
  }
  std::ranges::sort(progress.under_way, {}, &RunUnderWay::run);
}

void RunPool::note(const std::string& message) const {
  if (observer_.note) observer_.note(message);
}

}  // namespace evoterra::detail
