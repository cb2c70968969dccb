#include "command/dispatcher.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>
#include <stdexcept>
#include <thread>
#include <utility>

#include "command/answer.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::fitness {
namespace {

/// How often we look for what no pipe tells: an interruption, a timeout, a worker's end.
constexpr std::chrono::milliseconds tick{20};
constexpr double seconds_before_hint = 10;

// A command is in doubt after 20 evaluations are lost in a row, or 5 to timeouts, which take long.
constexpr int most_suspicion = 20;
constexpr int suspicion_of_timeout = 4;

void check_interruption(const Workload& load) {
  if (load.interruption.stop_requested()) throw Interrupted();
}

/// A scheduler signals every process of a job, and a worker may hear of it before we do.
void await_interruption(const Workload& load) {
  const auto deadline = Worker::Clock::now() + std::chrono::seconds(1);
  while (load.interruption.stop_possible() && Worker::Clock::now() < deadline) {
    check_interruption(load);
    std::this_thread::sleep_for(tick);
  }
}

std::string describe_failure(const Reply& reply, const std::string& request,
                             const std::string& errors) {
  return fmt::format("the worker {}\n  request: {}{}{}", reply.complaint, printable(request, 200),
                     errors.empty() ? "" : "\n  its error output:\n", errors);
}

}  // namespace

void Dispatcher::submit(Queue& queue, Workload& load) {
  check_interruption(load);
  queue.unsent.push_back(&load);
  start_tasks(queue, tick * 0);
}

void Dispatcher::start_tasks(Queue& queue, std::chrono::milliseconds patience) {
  const std::size_t most = settings_.workers.value_or(std::numeric_limits<std::size_t>::max());
  while (!queue.unsent.empty() && queue.tasks.size() < most) {
    auto worker = pool_->lease(settings_.invocation, most, std::exchange(patience, {}));
    if (!worker) break;
    Workload& load = *queue.unsent.front();
    Task& task = queue.tasks.emplace_back(
        Task{&load, load.sent, load.request(load.sent), std::move(worker)});
    task.worker->ask(task.request, load.obeys_constraints);
    if (++load.sent == load.count) queue.unsent.pop_front();
  }
}

void Dispatcher::wait(Queue& queue, const Workload& load) {
  std::list<Task>& tasks = queue.tasks;
  std::vector<pollfd> interests;
  while (load.answered < load.count) {
    check_interruption(load);
    start_tasks(queue, tasks.empty() ? tick : tick * 0);
    if (tasks.remove_if([&](Task& task) { return advance(task); }) > 0) continue;

    interests.clear();
    auto patience = tick;
    for (const Task& task : tasks) {
      const auto own = task.worker->interests();
      interests.insert(interests.end(), own.begin(), own.end());
      if (own[1].fd < 0) patience = std::chrono::milliseconds(1);  // It is about to end.
    }
    if (!tasks.empty())
      poll(interests.data(), interests.size(), static_cast<int>(patience.count()));
  }
}

void Dispatcher::require_an_answer() {
  const std::scoped_lock lock(mutex_);
  if (answered_request_.empty() && !last_failure_.empty()) abandon("always fails", last_failure_);
}

bool Dispatcher::advance(Task& task) {
  std::optional<Reply> reply = task.worker->advance(settings_.timeout);
  if (reply && reply->kind == Reply::Kind::answer) {
    return succeed(task, std::move(reply->score));
  }
  if (reply) return fail(task, *reply);
  if (!task.worker->has_answered() && task.worker->seconds_waited() > seconds_before_hint) {
    pool_->show_once(
        "a worker has not answered yet; unless it is slow, see that it flushes after each line");
  }
  return false;
}

bool Dispatcher::succeed(Task& task, Score score) {
  pool_->show_output(task.worker->take_errors());
  pool_->hand_back(std::move(task.worker));
  {
    const std::scoped_lock lock(mutex_);
    suspicion_ = 0;
    if (answered_request_.empty()) answered_request_ = task.request;
  }
  score.failed = score.recovered = task.troubled;
  return finish(task, task.is_probe ? Score{.failed = true} : std::move(score));
}

bool Dispatcher::fail(Task& task, const Reply& reply) {
  if (reply.ending && reply.ending->by_request()) await_interruption(*task.load);
  check_interruption(*task.load);

  // A worker that ends between two requests is no fault of the genome that comes next.
  const bool blameless = reply.kind == Reply::Kind::absent && task.worker->has_answered();
  const std::string errors = task.worker->take_errors();
  if (blameless && reply.ending && reply.ending->clean()) {
    pool_->show_output(errors);
    return try_again(task);
  }
  const std::string message = describe_failure(reply, task.request, errors);
  if (reply.kind == Reply::Kind::out_of_step) abandon("is out of step", message);
  task.troubled = true;
  if (!blameless && ++task.failed_attempts > settings_.retries) {
    return give_up(task, reply, message);
  }
  pool_->show_failure(message);
  return try_again(task);
}

bool Dispatcher::give_up(Task& task, const Reply& reply, const std::string& message) {
  if (settings_.on_failure == OnFailure::fail) abandon("failed", message);
  if (task.is_probe) abandon("now always fails, even where it answered before", message);

  std::unique_lock lock(mutex_);
  last_failure_ = message;
  suspicion_ += reply.kind == Reply::Kind::timeout ? suspicion_of_timeout : 1;
  const bool in_doubt = suspicion_ >= most_suspicion;
  const std::string known_good = answered_request_;
  lock.unlock();

  const bool never_started = reply.kind == Reply::Kind::absent;
  if (known_good.empty() && (in_doubt || never_started)) abandon("always fails", message);
  pool_->show_failure(message);
  if (!in_doubt) return finish(task, {.failed = true});
  // Many bad genomes in a row are no proof of a bad command.
  task.request = known_good;
  task.failed_attempts = 0;
  task.is_probe = true;
  return try_again(task);
}

bool Dispatcher::try_again(Task& task) {
  WorkerPool::restart(task.worker);
  task.worker->ask(task.request, task.load->obeys_constraints);
  return false;
}

bool Dispatcher::finish(const Task& task, Score score) {
  task.load->deliver(task.index, std::move(score));
  ++task.load->answered;
  return true;
}

void Dispatcher::abandon(std::string_view verdict, const std::string& message) const {
  const std::string command = fmt::format("{}", fmt::join(settings_.invocation.words, " "));
  throw std::runtime_error(
      fmt::format("the command \"{}\" {}: {}", printable(command, 100), verdict, message));
}

}  // namespace evoterra::fitness
