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

void check_interruption(const std::stop_token& interruption) {
  if (interruption.stop_requested()) throw Interrupted();
}

/// A scheduler signals every process of a job, and a worker may hear of it before we do.
void await_interruption(const std::stop_token& interruption) {
  const auto deadline = Worker::Clock::now() + std::chrono::seconds(1);
  while (interruption.stop_possible() && Worker::Clock::now() < deadline) {
    check_interruption(interruption);
    std::this_thread::sleep_for(tick);
  }
}

std::string describe_failure(const Reply& reply, const std::string& request,
                             const std::string& errors) {
  return fmt::format("the worker {}\n  request: {}{}{}", reply.complaint, printable(request, 200),
                     errors.empty() ? "" : "\n  its error output:\n", errors);
}

}  // namespace

Score Dispatcher::ask(std::string request, bool obeys_constraints,
                      const std::stop_token& interruption, const CachedRequest& cached_request) {
  Task task{std::move(request), interruption, cached_request};
  const std::size_t most = settings_.workers.value_or(std::numeric_limits<std::size_t>::max());
  while (!task.worker) {
    check_interruption(interruption);
    task.worker = pool_->lease(*invocation_, most, tick);
  }
  while (true) {
    task.worker->ask(task.request, obeys_constraints);
    Reply reply = await_reply(task);
    if (reply.kind == Reply::Kind::answer) return succeed(task, std::move(reply.score));
    if (!fail(task, reply)) return {.failed = true};
    WorkerPool::restart(task.worker);
  }
}

void Dispatcher::require_an_answer() {
  const std::scoped_lock lock(mutex_);
  if (answered_request_.empty() && !last_failure_.empty()) abandon("always fails", last_failure_);
}

Reply Dispatcher::await_reply(Task& task) {
  Worker& worker = *task.worker;
  while (true) {
    if (std::optional<Reply> reply = worker.advance(settings_.timeout)) return std::move(*reply);
    if (!worker.has_answered() && worker.seconds_waited() > seconds_before_hint) {
      pool_->show_once(
          "a worker has not answered yet; unless it is slow, see that it flushes after each line");
    }
    check_interruption(task.interruption);
    auto interests = worker.interests();
    const bool is_about_to_end = interests[1].fd < 0;
    poll(interests.data(), interests.size(), is_about_to_end ? 1 : static_cast<int>(tick.count()));
  }
}

Score Dispatcher::succeed(Task& task, Score score) {
  pool_->show_output(task.worker->take_errors());
  pool_->hand_back(std::move(task.worker));
  {
    const std::scoped_lock lock(mutex_);
    suspicion_ = 0;
    if (answered_request_.empty()) answered_request_ = task.request;
  }
  score.failed = score.recovered = task.troubled;
  return task.is_probe ? Score{.failed = true} : std::move(score);
}

bool Dispatcher::fail(Task& task, const Reply& reply) {
  if (reply.ending && reply.ending->by_request()) await_interruption(task.interruption);
  check_interruption(task.interruption);

  // A worker that ends between two requests is no fault of the genome that comes next.
  const bool blameless = reply.kind == Reply::Kind::absent && task.worker->has_answered();
  const std::string errors = task.worker->take_errors();
  if (blameless && reply.ending && reply.ending->clean()) {
    pool_->show_output(errors);
    return true;
  }
  const std::string message = describe_failure(reply, task.request, errors);
  if (reply.kind == Reply::Kind::out_of_step) abandon("is out of step", message);
  task.troubled = true;
  if (!blameless && ++task.failed_attempts > settings_.retries) {
    return give_up(task, reply, message);
  }
  pool_->show_failure(message);
  return true;
}

bool Dispatcher::give_up(Task& task, const Reply& reply, const std::string& message) {
  if (settings_.on_failure == OnFailure::fail) abandon("failed", message);
  if (task.is_probe) abandon("now always fails, even where it answered before", message);

  std::unique_lock lock(mutex_);
  last_failure_ = message;
  suspicion_ += reply.kind == Reply::Kind::timeout ? suspicion_of_timeout : 1;
  bool in_doubt = suspicion_ >= most_suspicion;
  std::string known_good = answered_request_;
  lock.unlock();

  const bool never_started = reply.kind == Reply::Kind::absent;
  if (known_good.empty() && !never_started) {
    // A run that goes on with a full cache may have nothing left to ask for but bad genomes.
    known_good = task.cached_request();
    in_doubt = in_doubt || !known_good.empty();
  }
  if (known_good.empty() && (in_doubt || never_started)) abandon("always fails", message);
  pool_->show_failure(message);
  if (!in_doubt) return false;
  // Many bad genomes in a row are no proof of a bad command.
  task.request = known_good;
  task.failed_attempts = 0;
  task.is_probe = true;
  return true;
}

void Dispatcher::abandon(std::string_view verdict, const std::string& message) const {
  const std::string command = fmt::format("{}", fmt::join(settings_.invocation.words, " "));
  throw std::runtime_error(
      fmt::format("the command \"{}\" {}: {}", printable(command, 100), verdict, message));
}

}  // namespace evoterra::fitness
