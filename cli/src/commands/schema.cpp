#include "evoterra/experiments/detail/catalogue.hpp"
#include "experiment_arguments.hpp"
#include "output.hpp"

namespace evoterra::cli {

int schema_command(CommandLine& line) {
  line.parse();
  print(detail::json_schema(detail::catalogue_of(program_registry())) + '\n');
  return exit_done;
}

}  // namespace evoterra::cli
