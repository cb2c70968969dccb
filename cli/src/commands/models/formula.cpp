#include <fmt/core.h>

#include "arguments/model_arguments.hpp"
#include "evoterra/experiments/detail/text_table.hpp"
#include "evoterra/io/detail/at_place.hpp"
#include "output.hpp"

namespace evoterra::cli {
namespace {

/// The formulas stand after the table's columns, since their lengths differ widely.
std::string front_listing(ModelArguments arguments, const ModelArguments::Run& run,
                          fitness::FormulaStyle style) {
  constexpr int usual_digits = 4;
  style.digits = style.digits.value_or(usual_digits);
  const fitness::StoredModels& stored = run.models;
  std::string text = "  size";
  for (const Metric& error : stored.models.front().errors) {
    text += fmt::format("  {:>10}", error.name);
  }
  text += "  formula\n";
  for (const fitness::StoredModel& model : stored.models) {
    text += fmt::format("{} {:>4}", &model == &stored.models[stored.best] ? '*' : ' ', model.size);
    for (const Metric& error : model.errors) {
      const int digits = error.name.ends_with("_r2") ? 7 : usual_digits;
      text += fmt::format("  {:>10}", detail::rounded(error.value, digits));
    }
    arguments.size = model.size;
    text += "  " + arguments.model_of(run).formula(style) + '\n';
  }
  return text;
}

}  // namespace

int formula_command(CommandLine& line) {
  ModelArguments arguments;
  fitness::FormulaStyle style;
  std::string format = "text";
  bool front = false;
  arguments.declare(line);
  line.option("format", "FORMAT", format, one_of(fitness::formula_formats),
              "What to print; sympy and python give the predictions when they are run");
  line.option("digits", "N", style.digits, between(1, 17),
              "Rounds the constants; by default to 6 digits in LaTeX, and else not at all");
  line.flag("plain", style.plain, "Leaves out the cases for zero of division, logarithm and power");
  line.flag("front", front, "Lists all models of the run with their errors, and a * at the best");
  line.parse();
  style.format = fitness::formula_format(format);
  if (front && (arguments.size || format != "text")) {
    line.refuse("--front lists every size, as text; leave out --size and --format");
  }

  const ModelArguments::Run run = arguments.read_run(line);
  if (front) {
    print(front_listing(arguments, run, style));
    return exit_done;
  }
  const fitness::FittedModel model = arguments.model_of(run);
  print(detail::at_place(run.name, [&] { return model.formula(style); }) + '\n');
  flush_output();
  const std::string warning = model.formula_warning(style);
  if (!warning.empty()) note("warning: " + warning);
  return exit_done;
}

}  // namespace evoterra::cli
