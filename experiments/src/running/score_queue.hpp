#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "evoterra/experiments/detail/timing.hpp"
#include "evoterra/framework/detail/scheduler.hpp"
#include "running/thread_limit.hpp"

namespace evoterra::detail {

/// The genomes of all runs of a process that wait for a score, oldest first. A *slot* is a thread
/// that takes them one range at a time: there is one for each worker of a command, or else one for
/// each of --threads. Other ranks may borrow ranges too.
class ScoreQueue {
 public:
  class Client;

  explicit ScoreQueue(int threads) : threads_(threads), limit_(threads) {}
  ScoreQueue(const ScoreQueue&) = delete;
  ScoreQueue& operator=(const ScoreQueue&) = delete;
  ~ScoreQueue();

  ThreadLimit& limit() { return limit_; }

  /// How many evaluations of such a problem this process computes at once.
  std::size_t slots_for(const std::optional<Workers>& workers) const {
    return workers ? workers->count.value_or(threads_) : threads_;
  }

  /// Another rank, as far as lending to it goes.
  struct Borrower {
    std::map<std::size_t, std::size_t> slots;  ///< For each case that it has prepared.
    std::size_t loans = 0;
    std::size_t evaluations = 0;  ///< In those.
  };

  struct Loan {
    std::uint64_t id = 0;
    std::size_t case_number = 0;
    std::size_t evaluations = 0;
    std::string genomes;
  };

  /// From now on other ranks help, with so many slots; `wake` is called when there is work to lend.
  void expect_borrowers(std::size_t slots, std::function<void()> wake);

  /// The cases that borrowers should prepare.
  std::set<std::size_t> shared_cases() const;

  /// Nothing if the borrower has enough, or if the trip would not pay.
  std::optional<Loan> lend(const Borrower& borrower);

  /// A loan ends in one of these ways: with its scores, or to be scored here after all.
  void settle(std::uint64_t loan, std::vector<Score> scores, double seconds);
  void take_back(std::uint64_t loan);

  /// The loans whose scores have become needless since the last call.
  std::vector<std::uint64_t> take_abandoned();

 private:
  using Clock = std::chrono::steady_clock;
  class Session;

  struct Ticket {
    Job& job;
    Session& session;
    std::size_t unanswered = 0;
    std::exception_ptr error;  ///< Of the lowest range that threw, which starts at `failed_at`.
    std::size_t failed_at = 0;
  };

  struct Range {
    Ticket* ticket = nullptr;
    std::size_t first = 0;
    std::size_t end = 0;
    Clock::time_point since;  ///< When it began to wait, and later to be scored.
    bool stays_here = false;

    std::size_t size() const { return end - first; }
  };

  /// The runs whose problems share their workers.
  struct Program {
    std::size_t clients = 0;
    std::size_t busy = 0;
  };

  // All of these need the mutex.
  void add_slots(const Client& client);
  void wake_a_slot();
  void score_next(Client& client, std::unique_lock<std::mutex>& lock);  ///< Unlocks meanwhile.
  Client* oldest(const std::function<bool(const Client&)>& suits) const;
  bool has_free_slot(const Client& client) const;
  bool has_room(const Borrower& borrower, const Client& client) const;
  std::size_t guided_size(const Client& client) const;
  std::uint64_t begin(Client& client, std::size_t most);
  void end(std::uint64_t id, double seconds, const std::exception_ptr& error);
  void put_back(std::uint64_t id);
  void drop_waiting(Client& client, const std::function<bool(const Range&)>& is_dropped);
  void count_offered_time();

  void serve();

  std::size_t threads_;
  ThreadLimit limit_;
  std::atomic<bool> has_borrowers_ = false;
  std::atomic<double> seconds_each_ = 0;  ///< The latest estimate of any run; 0 before the first.

  mutable std::mutex mutex_;  ///< For these, and for the clients' and tickets' counts:
  std::condition_variable has_work_;
  std::vector<Client*> clients_;
  std::map<std::string, Program> programs_;
  std::map<std::uint64_t, Range> running_;  ///< Here or on loan, by id.
  std::set<std::uint64_t> loans_;
  std::vector<std::uint64_t> abandoned_;
  std::uint64_t next_id_ = 0;
  std::size_t waiting_ = 0;  ///< Evaluations.
  std::size_t busy_slots_ = 0;
  std::size_t borrowed_slots_ = 0;
  std::function<void()> wake_lender_;
  double offered_seconds_ = 0;  ///< To a client that had been here from the start.
  Clock::time_point offered_until_ = Clock::now();
  bool is_closing_ = false;
  std::vector<std::thread> slots_;
};

/// One run's use of the queue. A problem without workers goes past the queue, to the run's own
/// threads, unless other ranks help and its evaluations are worth the trip.
class ScoreQueue::Client final : public Scheduler {
 public:
  Client(ScoreQueue& queue, std::size_t case_number, std::optional<Workers> workers);
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client() override;

  std::unique_ptr<JobEvaluator> open() override;
  void overlap(const Team& team, std::size_t count,
               const std::function<void(std::size_t)>& body) override;

  /// Empty for a problem without workers. Evaluations under way count with their time so far.
  Timing timing() const;

 private:
  friend class ScoreQueue;

  bool is_worth_queueing(std::size_t evaluations, bool are_many_jobs) const;
  bool is_worth_the_trip() const;
  void learn(double seconds, std::size_t evaluations);

  ScoreQueue& queue_;
  std::size_t case_number_;
  std::optional<Workers> workers_;
  std::size_t slots_;
  std::atomic<double> seconds_each_;
  std::atomic<double> bytes_each_ = 0;
  std::atomic<bool> is_queueing_;

  std::map<std::string, Program>::iterator program_;
  std::deque<Range> ranges_;
  std::size_t waiting_ = 0;
  std::size_t answered_ = 0;
  Timing timing_;
  double offered_before_ = 0;
};

}  // namespace evoterra::detail
