// Files built for baseline x86-64 include this, so it must hold no inline function.
#pragma once

namespace evoterra::cli {

/// Runs the command that the arguments name, reports any error, and returns the exit code.
int run_program(int argc, const char* const* argv);

/// Why this build cannot run on this processor; null if it can.
const char* processor_complaint();

}  // namespace evoterra::cli
