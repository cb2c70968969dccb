#pragma once

#include <cstdint>
#include <stop_token>

#include "evoterra/framework/constraints.hpp"
#include "evoterra/framework/detail/journal.hpp"
#include "evoterra/framework/team.hpp"
#include "evoterra/io/detail/hash.hpp"

namespace evoterra::detail {

/// Which run of a sweep this is. Only a fitness function gets to see it.
struct RunLabel {
  std::uint64_t run = 0;
  std::uint64_t repeat = 0;
};

/// How work is carried out. Nothing here can change a result.
struct Execution {
  const Team& team;
  std::stop_token interruption;
  Journal* journal = nullptr;
  bool incremental = false;  ///< Whether islands may leave individuals out of their populations.
  RunLabel label;
};

/// One generation of one island of one run.
struct StepInfo {
  const Execution& execution;
  std::uint64_t seed = 0;
  std::uint64_t island = 0;
  std::int64_t generation = 0;
  double share_spent = 0;  ///< Of the budget, before this generation.
  double threshold = 0;    ///< The violation that is tolerated.
  ConstraintCounts constraint_counts;

  // Seeds have 53 bits, so that they pass through JSON and R unharmed.
  std::uint64_t generation_seed() const { return generation_hash() >> 11U; }
  std::uint64_t evaluation_seed(std::uint64_t evaluation) const {
    return combine(combine(generation_hash(), island), evaluation) >> 11U;
  }

 private:
  std::uint64_t generation_hash() const {
    return combine(seed, static_cast<std::uint64_t>(generation));
  }
};

}  // namespace evoterra::detail
