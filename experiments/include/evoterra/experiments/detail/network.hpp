#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <tuple>

namespace evoterra::detail {

/// What the ranks of a sweep tell each other. Rank 0 is the root. An *owner* is a rank with runs
/// under way, and a *helper* one that scores for it.
enum class Tag : std::uint8_t {
  start,     ///< From the root: there are runs to compute.
  halt,      ///< To and from the root: a stop was requested.
  advanced,  ///< To the root: this rank has saved a new score.
  goodbye,   ///< To the root: this rank has written all that it will.
  release,   ///< From the root: the last message.

  request,     ///< To the root, for a run. Values: the runs done and failed since the last message.
  run,         ///< From the root. Values: whether there is one, and its number.
  part,        ///< To the root: bytes for a part. Value: whether they must reach the disk.
  written,     ///< From the root: they are in a part.
  checkpoint,  ///< To the root: an entry for a group, or none if the run is done. Value: the run.
  idle,        ///< To the root: this rank has no run left. Values: as for a request.
  helper,      ///< From the root to an owner. Value: a rank that now helps it.
  end,         ///< From the root: all ranks are idle.

  open,     ///< To a helper. Value: a case to prepare.
  ready,    ///< To the owner. Values: the case, and the helper's slots; or 0, and the reason.
  close,    ///< To a helper. Value: a case that it no longer needs.
  score,    ///< To a helper: genomes. Values: the loan, and the case.
  cancel,   ///< To a helper. Value: a loan whose scores are needless.
  scored,   ///< To the owner: the seconds spent, and the scores. Value: the loan.
  unscored  ///< To the owner: the reason. Value: the loan.
};

struct Message {
  int rank = 0;  ///< The other one.
  Tag tag = Tag::start;
  std::array<std::uint64_t, 2> values{};
  std::string bytes;

  static auto fields(auto& self) { return std::tie(self.tag, self.values, self.bytes); }
};

/// Carries messages between ranks, from each to each in the order of their sending.
class Network {
 public:
  /// Is called on the network's one thread, and must not wait.
  class Listener {
   public:
    virtual ~Listener() = default;

    virtual void receive(Message message) = 0;

    /// After messages have come, after `wake`, and now and then.
    virtual void act() = 0;
  };

  virtual ~Network() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;

  /// These return at once, on any thread. A rank may send to itself.
  virtual void send(Message message) = 0;
  virtual void wake() = 0;

  /// Messages wait while there is no listener. On return, the earlier one is no longer in use.
  virtual void listen(Listener* listener) = 0;
};

}  // namespace evoterra::detail
