#pragma once

#include <map>
#include <vector>

#include "evoterra/experiments/detail/network.hpp"
#include "running/part_writer.hpp"
#include "running/run_queue.hpp"
#include "storage/checkpoint_groups.hpp"

namespace evoterra::detail {

/// The root's duties to all ranks: it deals the runs, writes their records and checkpoints, and
/// finds each idle rank an owner to help. For the network's thread alone.
class Coordinator {
 public:
  Coordinator(Network& network, RunQueue& runs, PartWriter& parts, GroupWriter& groups)
      : network_(network), runs_(runs), parts_(parts), groups_(groups) {}

  /// Takes `request`, `part`, `checkpoint` and `idle`.
  void receive(const Message& message);

 private:
  void find_work_for(int rank);

  Network& network_;
  RunQueue& runs_;
  PartWriter& parts_;
  GroupWriter& groups_;
  std::map<int, std::vector<int>> helpers_{{0, {}}};  ///< Of each owner.
  int idle_ranks_ = 0;
};

}  // namespace evoterra::detail
