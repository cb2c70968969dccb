#include "arguments/model_arguments.hpp"

#include <fmt/core.h>

#include "evoterra/experiments/detail/results.hpp"
#include "evoterra/io/detail/at_place.hpp"

namespace evoterra::cli {

void ModelArguments::declare(CommandLine& line) {
  line.argument("OUT.h5", path, "The results of symbolic regression");
  line.option("run", "N", run, "The run's number or id, if there are several");
  line.option("size", "N", size, at_least(1),
              "Takes the front's largest model of at most this size, and not the run's best");
  plugins.declare(line);
}

ModelArguments::Run ModelArguments::read_run(const CommandLine& line) const {
  const detail::Results results(path);
  if (!run && results.plan().run_count() != 1) {
    line.refuse(
        fmt::format("--run is missing, and {} has {} runs", path, results.plan().run_count()));
  }
  const detail::RunRow row = results.row(results.find(run.value_or("0")));
  Run found{fmt::format("{}: run {}", path, row.run), results.case_row(row.case_number).settings};
  if (!row.done) throw InputError(fmt::format("{} failed: {}", found.name, row.error));
  const std::string models = results.models(row.run);
  const std::vector<Artifact> artifacts = results.artifacts(row.run);
  found.models = detail::at_place(found.name, [&] {
    return fitness::models_of({models, found.settings, row.best, row.metrics, artifacts});
  });
  return found;
}

fitness::FittedModel ModelArguments::model_of(const Run& found) const {
  const Registry registry = plugins.registry();
  return detail::at_place(found.name,
                          [&] { return fitness::FittedModel(found.models, size, registry); });
}

}  // namespace evoterra::cli
