#pragma once

#include "call_queue.hpp"
#include "evoterra/experiments/detail/experiment.hpp"

namespace evoterra::python {

/// Shows Python's callback the generation that `search` has finished, and returns whether the run
/// is to stop. Throws Interrupted once the queue is closed.
bool ask_callback(CallQueue& calls, const detail::Run& run, const detail::Case& its_case,
                  const detail::Search& search);

}  // namespace evoterra::python
