#pragma once

#include <cstdint>

#include "evoterra/framework/settings/parameters.hpp"

namespace evoterra {

/// What a fitness function may want besides the genome. Seeds are below 2^53.
struct Context {
  std::uint64_t seed;             ///< Differs for every evaluation.
  std::uint64_t generation_seed;  ///< The same for a whole generation, on all islands.
  const Parameters& parameters;
  std::uint64_t run = 0;     ///< Its number in the sweep, which may change when the sweep grows.
  std::uint64_t repeat = 0;  ///< From 0.
  std::int64_t generation = 0;
};

}  // namespace evoterra
