#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <stop_token>

#include "running/ranks/coordinator.hpp"
#include "running/ranks/lender.hpp"
#include "running/ranks/remote_scorer.hpp"

namespace evoterra::detail {

/// This process among the ranks of a sweep, for as long as it computes. It takes runs from the
/// root, lends their genomes to its helpers, and helps in turn when it has no run left.
class Rank final : public RunQueue, private Network::Listener {
 public:
  /// What the process has, with other ranks or without.
  struct Resources {
    SharedCases& cases;
    ScoreQueue& scores;
    PartWriter& parts;
    GroupWriter& groups;
    std::stop_token stop;
    std::function<void(const std::string&)> note;
  };

  /// Only the root has `runs`.
  Rank(Network& network, RunQueue* runs, const Resources& own);
  ~Rank() override { network_.listen(nullptr); }

  std::optional<std::size_t> take() override;
  void report(std::size_t done, std::size_t failed) override;

  /// Has the root put the bytes into a part, and waits for that. Returns false if this rank must
  /// write them itself: it is the root, or is to stop.
  bool hand_over(const std::string& bytes, Durability durability);

  /// Has the root put the checkpoint into a group, and does not wait. Returns false as above, and
  /// for a large state, which the root would have to hold for all runs at once.
  bool hand_over(std::size_t run, const std::string& run_id, const Checkpoint& checkpoint);

  /// To be called when the record of a run with a checkpoint is in a part.
  void drop_checkpoint(std::size_t run);

  /// To be called when all own runs have ended and are written. Scores for other ranks until they
  /// have come as far, or a stop is requested.
  void help();

 private:
  void receive(Message message) override;
  void act() override { lender_.deal(); }

  void tell_root(Tag tag);

  /// Nothing after a request to stop.
  std::optional<Message> await(Tag tag);

  Network& network_;
  RunQueue* runs_;
  std::stop_token stop_;
  std::optional<Coordinator> coordinator_;
  Lender lender_;
  std::optional<RemoteScorer> scorer_;
  std::atomic<bool> is_listening_ = false;
  std::atomic<std::uint64_t> done_ = 0, failed_ = 0;  ///< That the root has not heard of.

  std::mutex mutex_;  ///< For these:
  std::condition_variable_any has_answer_;
  std::deque<Message> answers_;
};

}  // namespace evoterra::detail
