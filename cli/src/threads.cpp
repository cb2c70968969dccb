#include <sched.h>

#include "command_line.hpp"

namespace evoterra::cli {

void CommandLine::threads(int& count) {
  constexpr int max_threads = 4096;
  cpu_set_t allowed;
  count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  option("threads", "N", count, between(1, max_threads), "How many threads to work on");
}

}  // namespace evoterra::cli
