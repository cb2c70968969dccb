#pragma once

#include <functional>
#include <memory>
#include <stop_token>
#include <string_view>

#include "evoterra/experiments/detail/runner.hpp"

namespace evoterra::detail {

/// The MPI ranks that have the same output. The first of them, the root, owns the output and hands
/// out the runs, from a thread that mostly sleeps; every rank computes, for its own runs and then
/// for those of others. A request to stop in one of
/// them reaches the others. Ranks with another output work on their own.
class Ranks {
 public:
  /// Which options the user gave.
  struct Given {
    bool threads = false;
    bool shard = false;
  };

  using Note = std::function<void(std::string_view)>;

  /// Whether this build has MPI.
  static bool is_available();

  /// Nothing unless a launcher has connected this process with others. Sets `options.threads`,
  /// unless given, to this rank's share of its machine. Warns by `note` of a launch that wastes
  /// cores or repeats work. Throws InputError for one that cannot work.
  static std::unique_ptr<Ranks> connect(SweepOptions& options, Given given,
                                        const std::stop_source& stop, const Note& note);

  virtual ~Ranks() = default;

  /// Waits for all ranks of the launch, since a launcher kills the rest when one exits with an
  /// error. The destructor calls it; any thread may do so earlier, if the work will not return.
  virtual void leave() = 0;

  virtual bool is_root() const = 0;

  using Work = std::function<void(Network&)>;

  /// For the root: calls `work`, and returns when the others have ended theirs. See Sharing.
  virtual void lead(const Work& work) = 0;

  /// For the others: calls `work` once the root has runs to hand out, if it ever has.
  virtual void follow(const Work& work) = 0;

  /// The first tells the root that this rank has saved a new score, and the second is the root's.
  virtual void note_advance() = 0;
  virtual bool any_has_advanced() const = 0;
};

}  // namespace evoterra::detail
