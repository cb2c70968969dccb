#include <cstdio>
#include <cstdlib>

#include "evoterra/cli/detail/program.hpp"

namespace {

// The lowest priority open to programs: this runs before the initialisers of all other files, any
// of which may hold instructions that the processor lacks.
[[gnu::constructor(101)]] void check_processor() {
  if (const char* complaint = evoterra::cli::processor_complaint()) {
    std::fputs(complaint, stderr);
    std::_Exit(EXIT_FAILURE);
  }
}

}  // namespace

int main(int argc, char** argv) { return evoterra::cli::run_program(argc, argv); }
