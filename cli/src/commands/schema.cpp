#include "evoterra/experiments/detail/catalogue.hpp"
#include "output.hpp"
#include "plugin_arguments.hpp"

namespace evoterra::cli {

int schema_command(CommandLine& line) {
  PluginArguments plugins;
  plugins.declare(line);
  line.parse();
  print(detail::json_schema(detail::catalogue_of(plugins.registry())) + '\n');
  return exit_done;
}

}  // namespace evoterra::cli
