#pragma once

#include <stdexcept>

namespace evoterra {

/// Something that the user gave is wrong. The message says where, why, and what would be accepted.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Work was abandoned because its caller asked for that. What was finished before is intact.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted") {}
};

}  // namespace evoterra
