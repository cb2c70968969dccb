#include <fmt/core.h>

#include "command_line.hpp"
#include "evoterra/experiments/detail/build.hpp"
#include "output.hpp"

namespace evoterra::cli {

int version_command(CommandLine& line) {
  line.parse();
  const detail::Build build = detail::this_build();
  print(fmt::format("evoterra {} (commit {}, {})\n", build.version, build.commit, build.compiler));
  return exit_done;
}

}  // namespace evoterra::cli
