#include "command_line.hpp"
#include "evoterra/experiments/detail/comparison.hpp"
#include "output.hpp"

namespace evoterra::cli {

int compare_command(CommandLine& line) {
  std::string path;
  std::optional<std::string> better;
  detail::ComparisonOptions options{.measure = {.metric = "best_fitness", .misses_last = true}};
  bool json = false;
  line.argument("OUT.h5", path, "The results of a sweep, which may still be running");
  line.option("metric", "NAME", options.measure.metric, "What is compared");
  line.option("baseline", "CASE", options.baseline,
              "Compare only against this case: its number, or AXIS=VALUE");
  line.option("within", "AXIS", options.within, "Compare only cases that differ in this key alone");
  line.option("at-evaluations", "N", options.measure.at_evaluations, at_least(1),
              "Compare the best fitness after this many evaluations");
  line.flag("paired", options.paired, "Wilcoxon's test, on the runs that share a seed");
  line.option("alpha", "LEVEL", options.alpha, above(0, 0.5), "The level of significance");
  line.option("better", "WAY", better, one_of({"lower", "higher"}),
              "Which values of a problem's own metric are better");
  line.flag("json", json, "Print one JSON object");
  line.parse();
  if (better) options.better = better == "lower" ? detail::Better::lower : detail::Better::higher;

  const detail::Results results(path);
  const detail::Comparison comparison = compare_cases(results, options);
  print(json ? comparison_json(comparison) : comparison_text(comparison));
  flush_output();
  for (const std::string& sentence : absences(results)) note("evoterra: " + sentence);
  return exit_done;
}

}  // namespace evoterra::cli
