#pragma once

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <stop_token>
#include <thread>
#include <utility>
#include <vector>

#include "evoterra/experiments/detail/network.hpp"
#include "running/score_queue.hpp"
#include "running/shared_cases.hpp"

namespace evoterra::detail {

/// A helper's side of scoring on other ranks: it prepares the cases that an owner names, and scores
/// its loans, on as many threads as a run of its own would have slots.
class RemoteScorer {
 public:
  RemoteScorer(Network& network, SharedCases& cases, const ScoreQueue& queue)
      : network_(network), cases_(cases), queue_(queue) {}
  RemoteScorer(const RemoteScorer&) = delete;
  RemoteScorer& operator=(const RemoteScorer&) = delete;
  ~RemoteScorer();

  /// Takes `open`, `close`, `score` and `cancel`, and returns at once.
  void receive(Message message);

 private:
  using Key = std::pair<int, std::uint64_t>;  ///< An owner, and a case or a loan.

  void serve();
  void prepare(const Message& order, std::unique_lock<std::mutex>& lock);
  void score(const Message& order, std::unique_lock<std::mutex>& lock);

  Network& network_;
  SharedCases& cases_;
  const ScoreQueue& queue_;

  std::mutex mutex_;  ///< For these:
  std::condition_variable has_order_;
  std::deque<Message> orders_;
  std::map<Key, std::shared_ptr<const Case>> open_;  ///< Null while it is being prepared.
  std::map<Key, std::stop_source> loans_;
  std::size_t slots_ = 1;
  std::size_t busy_ = 0;
  bool is_closing_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace evoterra::detail
