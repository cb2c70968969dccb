#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "arguments/plugin_arguments.hpp"
#include "command_line.hpp"
#include "evoterra/fitness/detail/fitted_model.hpp"

namespace evoterra::cli {

/// OUT.h5 [--run N] [--size N] [--plugin FILE]...
struct ModelArguments {
  struct Run {
    std::string name;      ///< For messages: the file and the run's number.
    std::string settings;  ///< Of its case, as JSON.
    fitness::StoredModels models;
  };

  std::string path;
  std::optional<std::string> run;
  std::optional<std::size_t> size;
  PluginArguments plugins;

  void declare(CommandLine& line);

  Run read_run(const CommandLine& line) const;
  fitness::FittedModel model_of(const Run& found) const;
};

}  // namespace evoterra::cli
