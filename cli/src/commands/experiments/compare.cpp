#include "arguments/case_arguments.hpp"
#include "evoterra/experiments/detail/rank_comparison.hpp"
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
  line.option("across", "AXIS", options.across,
              "Rank the methods over the problems along this axis, with Friedman's test");
  declare_cases(line, options.cases);
  line.option("at-evaluations", "N", options.measure.at_evaluations, at_least(1),
              "Compare the best fitness after this many evaluations");
  line.flag("exact", options.measure.exact,
            "With --at-evaluations: not only whole recorded generations");
  line.flag("paired", options.paired, "Wilcoxon's test, on the runs that share a seed");
  line.option("alpha", "LEVEL", options.alpha, above(0, 0.5), "The level of significance");
  line.option("better", "WAY", better, one_of({"lower", "higher"}),
              "Which values of a problem's own metric are better");
  line.flag("json", json, "Print one JSON object");
  line.parse();
  options.better = detail::better_named(better);

  const detail::Results results(path);
  if (options.across.empty()) {
    print((json ? detail::comparison_json
                : detail::comparison_text)(compare_cases(results, options)));
  } else {
    const detail::RankComparison ranks = compare_ranks(results, options);
    print(json ? rank_comparison_json(ranks) : rank_comparison_text(ranks));
  }
  flush_output();
  for (const std::string& sentence : absences(results)) note("evoterra: " + sentence);
  return exit_done;
}

}  // namespace evoterra::cli
