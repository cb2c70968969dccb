#pragma once

#include <mpi.h>

#include <condition_variable>
#include <functional>
#include <list>
#include <map>
#include <mutex>
#include <set>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include "evoterra/experiments/detail/network.hpp"

namespace evoterra::detail {

/// A Network on a group of MPI ranks. Until it is closed, its thread alone calls MPI. Messages that
/// wait for the same rank travel as one. A request to stop in one rank reaches all.
class MpiNetwork final : public Network {
 public:
  /// The messages from `start` to `release` that have come. They reach no listener.
  using Signals = std::multiset<Tag>;

  MpiNetwork(MPI_Comm group, std::stop_source stop);
  MpiNetwork(const MpiNetwork&) = delete;
  MpiNetwork& operator=(const MpiNetwork&) = delete;

  /// Delivers what has been sent, and waits for all ranks of the launch to do the same. It must be
  /// called, once.
  void close();

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  void send(Message message) override;
  void wake() override;
  void listen(Listener* listener) override;

  Signals signals() const;
  void await(const std::function<bool(const Signals&)>& is_reached);

 private:
  struct Sending {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void pump();
  void pass_on_stop();
  bool has_finished();

  // Each returns whether anything happened.
  bool send_waiting();
  bool receive_arrived();

  void unpack(int from, const std::string& bytes);
  void call_listener();

  MPI_Comm group_;
  int rank_ = 0;
  int size_ = 1;
  std::stop_source stop_;

  // The thread's own.
  std::list<Sending> sending_;
  std::vector<Message> inbox_;
  MPI_Request barrier_ = MPI_REQUEST_NULL;
  bool has_halted_ = false;

  std::mutex listening_;
  Listener* listener_ = nullptr;

  mutable std::mutex mutex_;  ///< For these:
  std::condition_variable woken_, signalled_;
  std::map<int, std::vector<std::string>> outbox_;
  Signals signals_;
  bool is_woken_ = false;
  bool is_closing_ = false;

  std::thread thread_;
};

}  // namespace evoterra::detail
