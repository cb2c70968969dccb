#include "background_sweep.hpp"

#include <functional>
#include <utility>

#include "callback.hpp"
#include "evoterra/fitness/builtin.hpp"
#include "lasting_thread.hpp"
#include "parts.hpp"
#include "problems.hpp"
#include "warnings.hpp"

namespace evoterra::python {

struct BackgroundSweep::Shared {
  enum class Phase { reading, running, stuck, ended };

  const std::shared_ptr<CallQueue> calls = std::make_shared<CallQueue>();
  std::stop_source stop;
  std::mutex mutex;
  std::condition_variable changed;
  Phase phase = Phase::reading;
  std::vector<std::string> notes;
  detail::ProgressMeter meter;
  detail::ProgressMeter::Reading reading;
  std::exception_ptr error;

  void enter(Phase next) {
    const std::scoped_lock lock(mutex);
    phase = next;
    changed.notify_all();
  }

  void note(std::string_view text) {
    const std::scoped_lock lock(mutex);
    notes.emplace_back(text);
  }

  void measure(const detail::SweepProgress& progress) {
    const std::scoped_lock lock(mutex);
    reading = meter.read(progress);
  }

  void work(const Order& order) {
    keep_warnings();
    try {
      Registry registry =
          order.has_function ? registry_asking(calls, order.in_batches) : builtin_registry();
      add_python_parts(registry, calls, order.parts);
      const detail::Experiment experiment = detail::Experiment::parse(
          order.text, order.directory, order.origin, order.overrides, std::move(registry));
      enter(Phase::running);
      if (stop.stop_requested()) throw Interrupted();
      detail::SweepObserver observer{.progress = std::bind_front(&Shared::measure, this),
                                     .note = std::bind_front(&Shared::note, this),
                                     .stuck = [this] { enter(Phase::stuck); }};
      if (order.has_callback) observer.generation = std::bind_front(ask_callback, std::ref(*calls));
      on_lasting_thread([&] { run_sweep(experiment, order.options, observer, stop.get_token()); });
    } catch (...) {
      const std::scoped_lock lock(mutex);
      error = std::current_exception();
    }
    enter(Phase::ended);
    calls->close();
  }
};

BackgroundSweep::BackgroundSweep(Order order)
    : shared_(std::make_shared<Shared>()),
      thread_([shared = shared_, order = std::move(order)] { shared->work(order); }) {}

BackgroundSweep::~BackgroundSweep() {
  request_stop();
  std::unique_lock lock(shared_->mutex);
  const bool has_ended = shared_->phase == Shared::Phase::ended;
  lock.unlock();
  has_ended ? thread_.join() : thread_.detach();
}

CallQueue& BackgroundSweep::calls() const { return *shared_->calls; }

void BackgroundSweep::request_stop() {
  shared_->stop.request_stop();
  shared_->calls->close();
}

bool BackgroundSweep::wait(std::chrono::milliseconds patience) const {
  using Phase = Shared::Phase;
  std::unique_lock lock(shared_->mutex);
  return shared_->changed.wait_for(lock, patience, [this] {
    const Phase phase = shared_->phase;
    return phase == Phase::ended || (phase != Phase::running && shared_->stop.stop_requested());
  });
}

std::vector<std::string> BackgroundSweep::take_notes() {
  const std::scoped_lock lock(shared_->mutex);
  std::vector<std::string> notes = take_warnings();
  for (std::string& note : std::exchange(shared_->notes, {})) notes.push_back(std::move(note));
  return notes;
}

detail::ProgressMeter::Reading BackgroundSweep::progress() const {
  const std::scoped_lock lock(shared_->mutex);
  return shared_->reading;
}

void BackgroundSweep::rethrow() const {
  const std::scoped_lock lock(shared_->mutex);
  if (shared_->error) std::rethrow_exception(shared_->error);
}

}  // namespace evoterra::python
