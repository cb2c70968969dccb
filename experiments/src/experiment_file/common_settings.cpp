#include "experiment_file/common_settings.hpp"

namespace evoterra::detail {

void CommonSettings::declare(Settings& settings, const Settings::Declaration& declare_case) {
  std::string schema;
  settings.add("$schema", schema, "For editors: a file written by evoterra schema");
  settings.add("name", name, "What tables and reports call the experiment; else the file's name");
  settings.add("seed", seed, "With the number of the repeat, gives each run its seed");
  settings.add("repeats", repeats, between(1, max_runs), "How many runs each case has");
  settings.add("plugins", plugins, input_file(), "Shared libraries that add parts");

  declare_case(settings);

  settings.group("sweep", "The cases to run", [&](Settings& sweep) {
    const auto add_free_form = [](Settings& object, std::string_view key, std::string_view help) {
      std::string unused;  // Sweep reads these from the document itself.
      object.add_json(key, unused, help);
    };
    add_free_form(sweep, "grid", "For each dotted key, a list of values or labels with values");
    add_free_form(sweep, "cases", "Objects of dotted keys and values, in a list or under labels");
    sweep.group("random", "Cases drawn at random", [&](Settings& random) {
      random.add("samples", samples, between(1, max_cases), "How many are drawn");
      random.add("seed", sample_seed, "Of the draws; else the experiment's seed");
      add_free_form(random, "keys",
                    "For each dotted key, its uniform, log_uniform, integer or choice");
    });
  });
  settings.group("record", "What the results keep of each run", [&](Settings& group) {
    group.add("every", record.every, at_least(1),
              "Keeps the generations whose number is a multiple of this, and the last");
    group.add("population", record.population, "Keeps the last population");
    group.add("artifacts", record.artifacts, between(0, 1000),
              "How many of each case's best runs keep their artifacts");
    group.add("evaluations", record.evaluations,
              "Keeps every genome that is scored, and its answer");
    group.add("state", record.state,
              "Keeps each run's last state, for run --extend; by default with a fitness of yours");
  });
  settings.add("checkpoint", checkpoint_seconds, above(0).incidental(),
               "Seconds between the checkpoints of a run");
}

}  // namespace evoterra::detail
