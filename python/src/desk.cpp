#include "desk.hpp"

#include <stdexcept>

namespace evoterra::python {

struct Desk::Inquiry {
  std::vector<Question> questions;
  std::size_t taken = 0;
  std::size_t answered = 0;
  bool withdrawn = false;
  std::condition_variable_any finished;
};

void Desk::ask(std::vector<Question> questions, const std::stop_token& stop) {
  if (questions.empty()) return;
  const auto inquiry = std::make_shared<Inquiry>();
  inquiry->questions = std::move(questions);
  std::unique_lock lock(mutex_);
  waiting_.push_back(inquiry);
  inquiry->questions.size() == 1 ? asked_.notify_one() : asked_.notify_all();
  const auto is_answered = [&] { return inquiry->answered == inquiry->questions.size(); };
  if (inquiry->finished.wait(lock, stop, is_answered)) return;
  inquiry->withdrawn = true;
  std::erase(waiting_, inquiry);
  throw Interrupted();
}

std::optional<Desk::Ticket> Desk::take(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  if (patience.count() > 0) {
    asked_.wait_for(lock, patience, [this] { return !is_open_ || !waiting_.empty(); });
  }
  if (!is_open_ || waiting_.empty()) return std::nullopt;
  const std::shared_ptr<Inquiry> inquiry = waiting_.front();
  const Question& question = inquiry->questions[inquiry->taken++];
  if (inquiry->taken == inquiry->questions.size()) waiting_.pop_front();
  return Ticket{inquiry, &question};
}

void Desk::answer(const Ticket& ticket, std::vector<Score> scores) {
  if (scores.size() != ticket.question->seeds.size()) {
    throw std::logic_error("an answer needs one score for each genome");
  }
  Inquiry& inquiry = *ticket.inquiry;
  std::unique_lock lock(mutex_);
  if (inquiry.withdrawn) return;
  ticket.question->deliver(scores);
  if (++inquiry.answered < inquiry.questions.size()) return;
  lock.unlock();
  inquiry.finished.notify_one();
}

void Desk::close() {
  const std::scoped_lock lock(mutex_);
  is_open_ = false;
  asked_.notify_all();
}

bool Desk::is_open() const {
  const std::scoped_lock lock(mutex_);
  return is_open_;
}

}  // namespace evoterra::python
