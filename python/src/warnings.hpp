// The libraries' warnings come from threads without the GIL, so they wait here for Python.
#pragma once

#include <string>
#include <vector>

namespace evoterra::python {

/// From now on, warnings are kept and not printed.
void keep_warnings();

std::vector<std::string> take_warnings();

}  // namespace evoterra::python
