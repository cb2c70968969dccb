#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>

#include "evoterra/experiments/detail/network.hpp"
#include "running/score_queue.hpp"

namespace evoterra::detail {

/// An owner's side of scoring on other ranks: it sends ranges of the queue to its helpers, and
/// takes their answers. What a helper fails at is scored here, so that only this rank can fail a
/// run. For the network's thread alone.
class Lender {
 public:
  Lender(Network& network, ScoreQueue& queue, std::function<void(const std::string&)> note)
      : network_(network), queue_(queue), note_(std::move(note)) {}
  Lender(const Lender&) = delete;
  Lender& operator=(const Lender&) = delete;
  ~Lender() { queue_.expect_borrowers(0, {}); }

  /// Takes `helper`, `ready`, `scored` and `unscored`.
  void receive(const Message& message);

  /// Sends all that the helpers have room for.
  void deal();

 private:
  struct Helper {
    ScoreQueue::Borrower borrower;
    std::set<std::size_t> answered_cases;
    int errors_in_a_row = 0;
  };

  struct Sent {
    int rank = 0;
    std::size_t case_number = 0;
    std::size_t evaluations = 0;
  };

  void update_cases();
  void take_answer(const Message& message);
  void give_up(int rank, std::size_t case_number, const std::string& reason);
  void count_slots();

  Network& network_;
  ScoreQueue& queue_;
  std::function<void(const std::string&)> note_;
  std::map<int, Helper> helpers_;
  std::set<std::size_t> cases_;  ///< That the helpers were told to prepare.
  std::map<std::uint64_t, Sent> loans_;
  std::set<int> noted_ranks_;
};

}  // namespace evoterra::detail
