// The side of the ScoreQueue that gives out ranges: to the slots, and to other ranks.
#include "running/score_queue.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include "running/score_session.hpp"

namespace evoterra::detail {
namespace {

/// To another rank and back, with the pauses of both between their looks for messages.
constexpr double trip_seconds = 0.5e-3;

/// A loan's scores come back together, and reach no checkpoint before that.
constexpr double longest_loan_seconds = 20e-3;

std::size_t evaluations_within(double seconds, double seconds_each) {
  return seconds_each > 0 ? static_cast<std::size_t>(seconds / seconds_each) : 0;
}

}  // namespace

ScoreQueue::~ScoreQueue() {
  {
    const std::scoped_lock lock(mutex_);
    is_closing_ = true;
  }
  has_work_.notify_all();
  for (std::thread& slot : slots_) slot.join();
}

void ScoreQueue::add_slots(const Client& client) {
  try {
    while (slots_.size() < std::min(client.slots_, busy_slots_ + waiting_)) {
      slots_.emplace_back([this] { serve(); });
    }
  } catch (const std::system_error&) {
    if (slots_.empty()) throw;
  }
}

void ScoreQueue::serve() {
  const auto can_begin = [this](const Client& client) { return has_free_slot(client); };
  std::unique_lock lock(mutex_);
  while (!is_closing_) {
    if (Client* const client = oldest(can_begin)) {
      score_next(*client, lock);
    } else {
      has_work_.wait(lock);
    }
  }
}

void ScoreQueue::score_next(Client& client, std::unique_lock<std::mutex>& lock) {
  const std::uint64_t id = begin(client, client.workers_ ? 1 : guided_size(client));
  const Range range = running_.at(id);
  ++busy_slots_;
  ++client.program_->second.busy;
  wake_a_slot();
  lock.unlock();

  std::optional<ThreadLimit::Computing> computing;
  if (!client.workers_) computing.emplace(limit_);
  const Clock::time_point began = Clock::now();
  std::exception_ptr error;
  try {
    range.ticket->job.score(range.first, range.end, range.ticket->session.stop_.get_token());
  } catch (...) {
    error = std::current_exception();
  }
  const std::chrono::duration<double> spent = Clock::now() - began;
  computing.reset();

  lock.lock();
  --busy_slots_;
  --client.program_->second.busy;
  end(id, spent.count(), error);
}

void ScoreQueue::wake_a_slot() {
  if (waiting_ > 0) has_work_.notify_one();
}

ScoreQueue::Client* ScoreQueue::oldest(const std::function<bool(const Client&)>& suits) const {
  Client* found = nullptr;
  if (waiting_ == 0) return found;
  for (Client* client : clients_) {
    if (client->ranges_.empty() || client->ranges_[0].ticket->session.stop_.stop_requested())
      continue;
    if (found != nullptr && found->ranges_[0].since <= client->ranges_[0].since) continue;
    if (suits(*client)) found = client;
  }
  return found;
}

bool ScoreQueue::has_free_slot(const Client& client) const {
  if (busy_slots_ >= client.slots_) return false;
  // With a worker for each thread, each of many programs must not start one in every slot.
  const bool has_count = client.workers_ && client.workers_->count;
  return has_count || client.program_->second.busy * programs_.size() < client.slots_;
}

/// Ranges grow as the time of an evaluation becomes known, and shrink towards the end of a batch,
/// so that all slots finish together.
std::size_t ScoreQueue::guided_size(const Client& client) const {
  const std::size_t even = client.waiting_ / (client.slots_ + borrowed_slots_);
  const std::size_t cheap = evaluations_within(trip_seconds / 2, client.seconds_each_);
  const std::size_t size = std::max(even / 2, std::min(even, cheap));
  return std::max<std::size_t>(1, std::min(size, client.answered_));
}

std::uint64_t ScoreQueue::begin(Client& client, std::size_t most) {
  Range& oldest_range = client.ranges_.front();
  Range range = oldest_range;
  range.end = std::min(range.end, range.first + most);
  range.since = Clock::now();
  oldest_range.first = range.end;
  if (oldest_range.size() == 0) client.ranges_.pop_front();
  client.waiting_ -= range.size();
  waiting_ -= range.size();
  running_.emplace(++next_id_, range);
  return next_id_;
}

void ScoreQueue::end(std::uint64_t id, double seconds, const std::exception_ptr& error) {
  const Range range = running_.extract(id).mapped();
  Ticket& ticket = *range.ticket;
  Session& session = ticket.session;
  Client& client = session.client_;
  ticket.unanswered -= range.size();
  if (!error) {
    client.learn(seconds, range.size());
    client.answered_ += range.size();
    client.timing_.add(seconds, range.size());
    seconds_each_ = client.seconds_each_.load();
  } else if (!ticket.error || range.first < ticket.failed_at) {
    ticket.error = error;
    ticket.failed_at = range.first;
    drop_waiting(client, [&](const Range& later) {
      return later.ticket == &ticket && later.first > range.first;
    });
  }
  if ((ticket.unanswered == 0 && session.awaited_ == &ticket) || session.stop_.stop_requested()) {
    session.changed_.notify_all();
  }
}

void ScoreQueue::put_back(std::uint64_t id) {
  Range range = running_.extract(id).mapped();
  range.stays_here = true;
  range.since = {};
  Client& client = range.ticket->session.client_;
  client.ranges_.push_front(range);
  client.waiting_ += range.size();
  waiting_ += range.size();
  has_work_.notify_one();
}

void ScoreQueue::drop_waiting(Client& client, const std::function<bool(const Range&)>& is_dropped) {
  std::erase_if(client.ranges_, [&](const Range& range) {
    if (!is_dropped(range)) return false;
    range.ticket->unanswered -= range.size();
    client.waiting_ -= range.size();
    waiting_ -= range.size();
    return true;
  });
  wake_a_slot();
}

void ScoreQueue::count_offered_time() {
  const Clock::time_point now = Clock::now();
  const std::chrono::duration<double> passed = now - std::exchange(offered_until_, now);
  std::size_t workers = 0;
  for (Client* client : clients_) {
    const std::size_t own = client->slots_ + borrowed_slots_;
    client->timing_.workers = std::max<std::uint64_t>(client->timing_.workers, own);
    workers = std::max(workers, own);
  }
  if (clients_.empty()) return;
  offered_seconds_ +=
      passed.count() * static_cast<double>(workers) / static_cast<double>(clients_.size());
}

void ScoreQueue::expect_borrowers(std::size_t slots, std::function<void()> wake) {
  const std::scoped_lock lock(mutex_);
  count_offered_time();
  borrowed_slots_ = slots;
  has_borrowers_ = bool{wake};
  wake_lender_ = std::move(wake);
}

std::set<std::size_t> ScoreQueue::shared_cases() const {
  const std::scoped_lock lock(mutex_);
  std::set<std::size_t> cases;
  for (const Client* client : clients_) {
    if (client->is_queueing_ || client->answered_ > 0) cases.insert(client->case_number_);
  }
  return cases;
}

bool ScoreQueue::has_room(const Borrower& borrower, const Client& client) const {
  const auto prepared = borrower.slots.find(client.case_number_);
  if (prepared == borrower.slots.end() || client.ranges_[0].stays_here) return false;
  if (waiting_ + busy_slots_ <= client.slots_ || !client.is_worth_the_trip()) return false;
  const double each = client.seconds_each_;
  const std::size_t rounds_here = (waiting_ + client.slots_ - 1) / client.slots_;
  if (rounds_here <= evaluations_within(trip_seconds, each)) return false;

  const std::size_t slots = prepared->second;
  if (borrower.loans < slots) return true;
  // Quick evaluations are sent ahead, so that no slot waits for the trip; but only a fair share.
  const double ahead = 4 * trip_seconds * static_cast<double>(slots);
  return borrower.evaluations < slots + evaluations_within(ahead, each) &&
         borrower.evaluations * (client.slots_ + borrowed_slots_) < waiting_ * slots;
}

std::optional<ScoreQueue::Loan> ScoreQueue::lend(const Borrower& borrower) {
  const std::scoped_lock lock(mutex_);
  Client* const client = oldest([&](const Client& one) { return has_room(borrower, one); });
  if (client == nullptr) return std::nullopt;
  const std::size_t most = evaluations_within(longest_loan_seconds, client->seconds_each_);
  const std::uint64_t id = begin(*client, std::clamp<std::size_t>(most, 1, guided_size(*client)));
  const Range& range = running_.at(id);
  try {
    Loan loan{id, client->case_number_, range.size(),
              range.ticket->job.pack(range.first, range.end)};
    client->bytes_each_ =
        static_cast<double>(loan.genomes.size()) / static_cast<double>(range.size());
    loans_.insert(id);
    return loan;
  } catch (...) {
    put_back(id);
    return std::nullopt;
  }
}

void ScoreQueue::settle(std::uint64_t loan, std::vector<Score> scores, double seconds) {
  const std::scoped_lock lock(mutex_);
  if (loans_.erase(loan) == 0) return;
  const Range& range = running_.at(loan);
  for (std::size_t i = 0; i < range.size(); ++i) {
    range.ticket->job.set(range.first + i, std::move(scores.at(i)));
  }
  end(loan, seconds, nullptr);
}

void ScoreQueue::take_back(std::uint64_t loan) {
  const std::scoped_lock lock(mutex_);
  if (loans_.erase(loan) > 0) put_back(loan);
}

std::vector<std::uint64_t> ScoreQueue::take_abandoned() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(abandoned_, {});
}

}  // namespace evoterra::detail
