#pragma once

#include <stop_token>

#include "running/score_queue.hpp"

namespace evoterra::detail {

/// The jobs that one island has in flight.
class ScoreQueue::Session final : public JobEvaluator {
 public:
  explicit Session(Client& client) : client_(client), queue_(client.queue_) {}
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() override;

  void submit(Job& job) override;
  void wait(Job& job) override;

 private:
  friend class ScoreQueue;

  void score_directly(Job& job);

  Client& client_;
  ScoreQueue& queue_;
  std::map<const Job*, Ticket> tickets_;  ///< None for a job that goes past the queue.
  std::size_t in_flight_ = 0;             ///< Evaluations, with a ticket or without.
  std::condition_variable_any changed_;
  const Ticket* awaited_ = nullptr;

  /// Stops the slots that work for this session, when the run is interrupted or the session ends.
  std::stop_source stop_{std::nostopstate};
  std::optional<std::stop_callback<std::function<void()>>> on_interruption_;
};

}  // namespace evoterra::detail
