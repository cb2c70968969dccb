#include "command_line.hpp"
#include "evoterra/experiments/detail/cores.hpp"

namespace evoterra::cli {

void CommandLine::threads(int& count) {
  constexpr int max_threads = 4096;
  count = detail::available_cores();
  option("threads", "N", count, between(1, max_threads), "How many threads to work on");
}

}  // namespace evoterra::cli
