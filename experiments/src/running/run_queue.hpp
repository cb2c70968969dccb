#pragma once

#include <cstddef>
#include <optional>

namespace evoterra::detail {

/// The runs that wait for a thread. Safe for many threads.
class RunQueue {
 public:
  virtual ~RunQueue() = default;

  /// The number of the next run, if there is one.
  virtual std::optional<std::size_t> take() = 0;
  virtual void report(std::size_t done, std::size_t failed) = 0;
};

}  // namespace evoterra::detail
