#pragma once

#include <functional>

namespace evoterra::python {

/// Calls `job`, which may lead an OpenMP team, for a thread that is going to end. LLVM's OpenMP
/// frees a leader's tasks when that thread ends, although the team's other threads still list them,
/// and a later team then aborts. So with that library, `job` runs on a thread that never ends.
void on_lasting_thread(const std::function<void()>& job);

}  // namespace evoterra::python
