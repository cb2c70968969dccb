#include "arguments/case_arguments.hpp"
#include "evoterra/experiments/detail/tables.hpp"
#include "output.hpp"

namespace evoterra::cli {
namespace {

detail::TableFormat table_format(const std::string& name) {
  if (name == "csv") return detail::TableFormat::csv;
  return name == "latex" ? detail::TableFormat::latex : detail::TableFormat::markdown;
}

}  // namespace

int table_command(CommandLine& line) {
  std::string path, format_name = "md";
  std::vector<std::string> targets;
  detail::TableRequest request;
  line.argument("OUT.h5", path, "The results of a sweep, which may still be running");
  line.option("format", "FORMAT", format_name, one_of({"md", "csv", "latex"}), "How it is written");
  line.option("metric", "NAME", request.metrics,
              "A metric to show, or several with commas between them");
  line.flag("median", request.median, "Median [quartiles] in place of mean (standard error)");
  line.flag("misses-last", request.misses_last,
            "With --median: a run that missed its target has an infinite cost");
  line.option("pivot", "AXIS", request.pivot, "A swept key whose values become columns");
  line.option("at-evaluations", "N", request.at_evaluations, at_least(1),
              "Show the best fitness after this many evaluations");
  line.flag("exact", request.exact, "With --at-evaluations: not only whole recorded generations");
  line.option("targets", "[LIST]", targets,
              "The expected running time and the success rate for each of these fitness values");
  declare_cases(line, request.cases);
  line.flag("bold", request.bold, "Set the best in bold, and mark what does not differ from it");
  line.option("within", "AXIS", request.within, "With --bold: seek the best along this axis");
  line.option("alpha", "LEVEL", request.alpha, above(0, 0.5),
              "With --bold: the level of significance, by default 0.05");
  line.option("better", "WAY", request.better, one_of({"lower", "higher"}),
              "With --bold: which values of a problem's own metric are better");
  line.option("digits", "N", request.digits, between(1, 15), "Significant digits; CSV has all");
  line.flag("runs", request.runs, "A row for each run");
  line.parse();
  if (line.given("targets")) request.targets = targets;

  const detail::Results results(path);
  const detail::TableFormat format = table_format(format_name);
  request.for_programs = format == detail::TableFormat::csv;
  const detail::CaseTable table = requested_table(results, request);
  print(formatted(table.rows, format, table.emphases) + remark(table.legend, format));
  flush_output();
  for (const std::string& sentence : absences(results)) note("evoterra: " + sentence);
  return exit_done;
}

}  // namespace evoterra::cli
