#pragma once

#include <functional>
#include <memory>
#include <stop_token>

#include "evoterra/experiments/detail/runner.hpp"

namespace evoterra::cli {

/// The processes that mpirun started. Rank 0 owns the output and deals the runs, from a thread that
/// mostly sleeps; every rank computes. A request to stop in one of them reaches all.
class Ranks {
 public:
  /// Nothing, and at once, unless this process is one of several. Throws InputError if it is, and
  /// the build has no MPI.
  static std::unique_ptr<Ranks> join(std::stop_source stop);

  /// On rank 0, sends away the others if they were never asked to help.
  virtual ~Ranks() = default;

  virtual bool is_first() const = 0;

  /// This rank's share of its machine.
  virtual int cores() const = 0;

  /// Whether the launcher has bound the ranks so that cores go unused, or that `threads` threads
  /// must crowd onto fewer cores.
  virtual bool wastes_cores(int threads) const = 0;

  /// For rank 0. See detail::Sharing.
  virtual void share(detail::RunQueue& queue, const std::function<void()>& work) = 0;

  /// For the others: calls `work` once rank 0 has runs to deal, if it ever has.
  virtual void help(const std::function<void(detail::RunQueue&)>& work) = 0;
};

/// Defined only in a build with MPI.
std::unique_ptr<Ranks> join_by_mpi(std::stop_source stop);

}  // namespace evoterra::cli
