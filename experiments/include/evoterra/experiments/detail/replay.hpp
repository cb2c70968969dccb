#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"
#include "evoterra/framework/registry.hpp"

namespace evoterra::detail {

/// Computes a run again from its stored settings and seed, and says what differs from the stored
/// run: nothing if they match. Throws InputError if an input file is missing or has changed, or if
/// the run needs a plug-in or a command and the file is not `trusted`.
std::vector<std::string> replay_run(const Results& results, std::size_t run, Registry registry,
                                    int threads, bool trusted = false);

}  // namespace evoterra::detail
