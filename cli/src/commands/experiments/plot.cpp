#include "evoterra/experiments/detail/plot.hpp"

#include <filesystem>
#include <fstream>

#include "arguments/case_arguments.hpp"
#include "evoterra/experiments/detail/samples.hpp"
#include "evoterra/io/detail/at_place.hpp"
#include "evoterra/io/detail/atomic_file.hpp"
#include "output.hpp"

namespace evoterra::cli {
namespace {

void declare_plot_options(CommandLine& line, detail::PlotRequest& request) {
  line.option("metric", "NAME", request.metric,
              "What is shown or ranked; for front and archive, what chooses the median run");
  declare_cases(line, request.cases);
  line.option("within", "AXIS", request.within, "The axis of the methods");
  line.option("across", "AXIS", request.across, "An axis of the problems that are taken together");
  line.option("targets", "LIST", request.targets, "ecdf: fitness values between commas, or coco");
  line.option("at-evaluations", "N", request.at_evaluations, at_least(1),
              "Count only this many evaluations of each run");
  line.flag("exact", request.exact, "With --at-evaluations: not only whole recorded generations");
  line.option("alpha", "LEVEL", request.alpha, above(0, 0.5), "ranks: the level of significance");
  line.option("better", "WAY", request.better, one_of({"lower", "higher"}),
              "ranks: which values of a problem's own metric are better");
  line.option("against", "CLOCK", request.against, one_of({"evaluations", "generations"}),
              "convergence: what x counts");
  line.option("run", "N", request.run, "front, archive: a run's number or id");
  line.option("dimensions", "I,J", request.dimensions,
              "front, archive: the objectives or descriptors on x and y");
  line.option("x-scale", "SCALE", request.x_scale, one_of({"linear", "log"}), "linear or log");
  line.option("y-scale", "SCALE", request.y_scale, one_of({"linear", "log"}), "linear or log");
  line.option("width", "MM", request.width, between(20, 2000), "By default 89, or 180 for panels");
  line.option("height", "MM", request.height, between(10, 2000), "Without the legend");
}

}  // namespace

int plot_command(CommandLine& line) {
  namespace fs = std::filesystem;
  std::string path;
  std::optional<std::string> chosen;
  detail::PlotRequest request{.kind = "convergence"};
  line.argument("OUT.h5", path, "The results of a sweep, which may still be running");
  line.option("kind", "KIND", request.kind, "convergence, ecdf, box, front, archive or ranks");
  line.option("output,o", "FIGURE.svg", chosen, "The figure; by default OUT-KIND.svg");
  declare_plot_options(line, request);
  line.parse();

  const fs::path output =
      chosen.value_or(fs::path(path).replace_extension().string() + '-' + request.kind + ".svg");
  std::error_code ignored;  // A link counts as the file that it leads to.
  if (output.extension() != ".svg" || fs::equivalent(output, path, ignored) ||
      (fs::exists(output, ignored) && fs::canonical(output).extension() != ".svg")) {
    line.refuse(output.string() + " cannot take the figure; give a name such as figure.svg");
  }
  const detail::Results results(path);
  const detail::Plot plot = plot_svg(results, request);
  detail::at_place(output.string(), [&] {
    detail::FileReplacement file(output);
    if (!(std::ofstream(file.path()) << plot.text << std::flush)) {
      throw std::runtime_error(output.string() + ": cannot be written");
    }
    file.commit();
  });
  print(plot.caption + '\n');
  flush_output();
  for (const std::string& sentence : absences(results)) note("evoterra: " + sentence);
  note("the figure is in " + output.string());
  return exit_done;
}

}  // namespace evoterra::cli
