// The runs' side of the ScoreQueue.
#include <algorithm>
#include <system_error>

#include "evoterra/io/error.hpp"
#include "running/score_session.hpp"

namespace evoterra::detail {
namespace {

// What it costs the one thread that talks to the other ranks to deal a genome and take its score.
constexpr double dealing_seconds = 1e-6;
constexpr double dealing_seconds_per_byte = 2e-9;

/// To a slot, and back.
constexpr double handing_over_seconds = 20e-6;

/// Less work than this is done here before another rank would have answered.
constexpr double least_shared_seconds = 2e-3;

}  // namespace

ScoreQueue::Client::Client(ScoreQueue& queue, std::size_t case_number,
                           std::optional<Workers> workers)
    : queue_(queue),
      case_number_(case_number),
      workers_(std::move(workers)),
      slots_(queue.slots_for(workers_)),
      seconds_each_(queue.seconds_each_.load()),
      is_queueing_(workers_ || seconds_each_ == 0) {
  const std::scoped_lock lock(queue_.mutex_);
  queue_.count_offered_time();
  offered_before_ = queue_.offered_seconds_;
  queue_.clients_.push_back(this);
  program_ = queue_.programs_.try_emplace(workers_ ? workers_->program : "").first;
  ++program_->second.clients;
}

ScoreQueue::Client::~Client() {
  const std::scoped_lock lock(queue_.mutex_);
  queue_.count_offered_time();
  std::erase(queue_.clients_, this);
  if (--program_->second.clients > 0) return;
  queue_.programs_.erase(program_);
  if (queue_.waiting_ > 0) queue_.has_work_.notify_all();  // The other programs' shares have grown.
}

std::unique_ptr<JobEvaluator> ScoreQueue::Client::open() {
  return std::make_unique<Session>(*this);
}

void ScoreQueue::Client::overlap(const Team& team, std::size_t count,
                                 const std::function<void(std::size_t)>& body) {
  if (count < 2 || !is_queueing_) return team.for_each(count, body);
  std::unique_lock lock(queue_.mutex_);
  const std::size_t wanted = std::min(count, 2 * (slots_ + queue_.borrowed_slots_));
  lock.unlock();

  std::vector<std::exception_ptr> errors(count);
  std::atomic<std::size_t> next = 0;
  const auto take_all = [&] {
    const ThreadLimit::Computing computing(queue_.limit_);
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        body(i);
      } catch (...) {
        errors[i] = std::current_exception();
        next = count;
      }
    }
  };
  {
    const ThreadLimit::Waiting waiting;
    std::vector<std::jthread> others;
    try {
      while (others.size() + 1 < wanted) others.emplace_back(take_all);
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads will do.
    }
    take_all();
  }
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

Timing ScoreQueue::Client::timing() const {
  if (!workers_) return {};
  const std::scoped_lock lock(queue_.mutex_);
  queue_.count_offered_time();
  Timing timing = timing_;
  timing.offered_seconds = queue_.offered_seconds_ - offered_before_;
  for (const auto& [id, range] : queue_.running_) {
    if (&range.ticket->session.client_ != this) continue;
    timing.busy_seconds += std::chrono::duration<double>(Clock::now() - range.since).count();
  }
  return timing;
}

bool ScoreQueue::Client::is_worth_queueing(std::size_t evaluations, bool are_many_jobs) const {
  // Until an evaluation has been timed, the batch may be one of hours, and helpers on their way.
  if (workers_ || seconds_each_ == 0) return true;
  // Past the queue, jobs are scored one at a time.
  if (are_many_jobs && slots_ > 1 && seconds_each_ > handing_over_seconds) return true;
  const double seconds = seconds_each_ * static_cast<double>(evaluations);
  return queue_.has_borrowers_ && is_worth_the_trip() &&
         seconds > least_shared_seconds * static_cast<double>(std::min(slots_, evaluations));
}

bool ScoreQueue::Client::is_worth_the_trip() const {
  const double trip = dealing_seconds + dealing_seconds_per_byte * bytes_each_;
  return seconds_each_ == 0 || seconds_each_ > trip * static_cast<double>(slots_);
}

void ScoreQueue::Client::learn(double seconds, std::size_t evaluations) {
  constexpr double remembered_evaluations = 16;
  const auto count = static_cast<double>(evaluations);
  const double weight = seconds_each_ == 0 ? 1 : count / (count + remembered_evaluations);
  const double mean = seconds_each_ + weight * (seconds / count - seconds_each_);
  seconds_each_.store(std::max(mean, 1e-9), std::memory_order_relaxed);
}

ScoreQueue::Session::~Session() {
  if (tickets_.empty()) return;
  const ThreadLimit::Waiting waiting;
  std::unique_lock lock(queue_.mutex_);
  stop_.request_stop();
  const auto is_own = [this](const Range& range) { return &range.ticket->session == this; };
  queue_.drop_waiting(client_, is_own);
  std::erase_if(queue_.running_, [&](const auto& entry) {
    if (!is_own(entry.second) || queue_.loans_.erase(entry.first) == 0) return false;
    queue_.abandoned_.push_back(entry.first);
    return true;
  });
  if (queue_.wake_lender_) queue_.wake_lender_();
  changed_.wait(lock, [&] {
    return std::ranges::none_of(queue_.running_, [&](auto& entry) { return is_own(entry.second); });
  });
}

void ScoreQueue::Session::submit(Job& job) {
  in_flight_ += job.size();
  const bool queues = client_.is_worth_queueing(in_flight_, in_flight_ > job.size());
  client_.is_queueing_.store(queues, std::memory_order_relaxed);
  if (!queues) return;
  if (!on_interruption_) {
    stop_ = {};
    on_interruption_.emplace(job.interruption(), [this] { stop_.request_stop(); });
  }
  Ticket& ticket = tickets_.try_emplace(&job, Ticket{job, *this, job.size()}).first->second;
  const std::scoped_lock lock(queue_.mutex_);
  client_.ranges_.push_back({&ticket, 0, job.size(), Clock::now()});
  client_.waiting_ += job.size();
  queue_.waiting_ += job.size();
  queue_.add_slots(client_);
  // Waking a slot would take about as long as a quick worker does, and `wait` is likely to be next.
  const double each = client_.seconds_each_;
  if (client_.workers_ && in_flight_ == 1 && each > 0 && each < least_shared_seconds &&
      queue_.waiting_ == 1 && queue_.has_free_slot(client_)) {
    return;
  }
  queue_.wake_a_slot();
  if (queue_.wake_lender_) queue_.wake_lender_();
}

void ScoreQueue::Session::wait(Job& job) {
  in_flight_ -= job.size();
  const auto found = tickets_.find(&job);
  if (found == tickets_.end()) return score_directly(job);
  const Ticket& ticket = found->second;
  {
    std::optional<ThreadLimit::Waiting> waiting;
    std::unique_lock lock(queue_.mutex_);
    if (ticket.unanswered > 0) waiting.emplace();
    awaited_ = &ticket;
    const std::deque<Range>& ranges = client_.ranges_;
    if (queue_.waiting_ == 1 && in_flight_ == 0 && !ranges.empty() && ranges[0].ticket == &ticket &&
        queue_.has_free_slot(client_)) {
      queue_.score_next(client_, lock);
    }
    queue_.wake_a_slot();
    if (!changed_.wait(lock, job.interruption(), [&] { return ticket.unanswered == 0; })) {
      throw Interrupted();
    }
  }
  // Only now: a job that nobody waits for must not fail the run, or timing would decide.
  if (ticket.error) std::rethrow_exception(ticket.error);
  tickets_.erase(found);

  std::size_t lost = 0;
  while (lost < job.size() && job.is_lost(lost)) ++lost;
  if (client_.workers_ && lost == job.size() && lost > 1) client_.workers_->require_an_answer();
}

void ScoreQueue::Session::score_directly(Job& job) {
  const Clock::time_point began = Clock::now();
  job.score(0, job.size(), job.interruption());
  // As if all threads had helped. If fewer did, the queue corrects the estimate.
  const auto threads = static_cast<double>(std::min(client_.slots_, job.size()));
  client_.learn(threads * std::chrono::duration<double>(Clock::now() - began).count(), job.size());
}

}  // namespace evoterra::detail
