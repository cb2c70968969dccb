#include "call_queue.hpp"

#include "evoterra/io/error.hpp"

namespace evoterra::python {

struct CallQueue::Submission {
  Calls calls;
  std::size_t taken = 0;
  std::size_t answered = 0;
  bool withdrawn = false;
  std::optional<std::uint64_t> collected_in;  ///< The generation in which `wait` returned.
  std::condition_variable_any finished;
};

std::shared_ptr<CallQueue::Submission> CallQueue::submit(Calls calls) {
  auto submission = std::make_shared<Submission>();
  submission->calls = std::move(calls);
  {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back(submission);
  }
  submission->calls.size() == 1 ? asked_.notify_one() : asked_.notify_all();
  return submission;
}

void CallQueue::wait(const std::shared_ptr<Submission>& submission, const std::stop_token& stop) {
  const auto is_answered = [&] { return submission->answered == submission->calls.size(); };
  std::unique_lock lock(mutex_);
  if (!is_answered()) {
    awaited_ = submission.get();
    paused_.notify_one();
  }
  if (submission->finished.wait(lock, stop, is_answered)) {
    submission->collected_in = generations_;
    return;
  }
  lock.unlock();
  withdraw(submission);
  throw Interrupted();
}

void CallQueue::withdraw(const std::shared_ptr<Submission>& submission) {
  const std::scoped_lock lock(mutex_);
  submission->withdrawn = true;
  if (awaited_ == submission.get()) awaited_ = nullptr;
  std::erase(waiting_, submission);
}

std::optional<CallQueue::Ticket> CallQueue::take(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  if (patience.count() > 0) {
    asked_.wait_for(lock, patience, [this] { return !is_open() || !waiting_.empty(); });
  }
  if (!is_open() || waiting_.empty()) return std::nullopt;
  const std::shared_ptr<Submission> submission = waiting_.front();
  Call* call = submission->calls[submission->taken++].get();
  if (submission->taken == submission->calls.size()) waiting_.pop_front();
  return Ticket{submission, call};
}

void CallQueue::answer(const Ticket& ticket, py::handle answer) {
  ticket.call->read(answer);
  Submission& submission = *ticket.submission;
  std::unique_lock lock(mutex_);
  if (submission.withdrawn) return;
  ticket.call->deliver();
  if (++submission.answered < submission.calls.size()) return;
  if (awaited_ == &submission) awaited_ = nullptr;
  lock.unlock();
  submission.finished.notify_one();
}

void CallQueue::close() {
  closing_.request_stop();
  const std::scoped_lock lock(mutex_);
  asked_.notify_all();
  paused_.notify_all();
}

bool CallQueue::is_at_rest(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  paused_.wait_for(lock, patience, [this] { return !is_open() || awaited_ != nullptr; });
  return !is_open() || (awaited_ != nullptr && waiting_.empty());
}

void CallQueue::end_generation() {
  const std::scoped_lock lock(mutex_);
  ++generations_;
}

bool CallQueue::is_in_state(const Ticket& ticket) const {
  const std::scoped_lock lock(mutex_);
  return ticket.submission->collected_in.value_or(generations_) < generations_;
}

bool CallQueue::is_withdrawn(const Ticket& ticket) const {
  const std::scoped_lock lock(mutex_);
  return ticket.submission->withdrawn;
}

}  // namespace evoterra::python
