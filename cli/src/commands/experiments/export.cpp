#include <filesystem>

#include "arguments/case_arguments.hpp"
#include "evoterra/experiments/detail/coco_export.hpp"
#include "evoterra/experiments/detail/samples.hpp"
#include "output.hpp"

namespace evoterra::cli {

int export_command(CommandLine& line) {
  std::string path, folder, format = "coco";
  detail::CocoOptions options;
  line.argument("OUT.h5", path, "The results of a sweep, which may still be running");
  line.option("format", "FORMAT", format, one_of({"coco"}), "What cocopp and IOHanalyzer read");
  line.option("output,o", "FOLDER", folder, anything().required(),
              "A new or empty folder, which gets one for each method");
  declare_where(line, options.where);
  line.option("within", "AXIS", options.within, "The axis of the methods");
  line.option("optimum", "FITNESS", options.optimum, "The best fitness there is, if it is not 0");
  line.parse();

  const detail::Results results(path);
  const detail::CocoExport written = export_coco(results, options, folder);
  for (const std::string& name : written.algorithms) {
    print((std::filesystem::path(folder) / name).string() + '\n');
  }
  flush_output();
  for (const std::string& sentence : written.warnings) note("evoterra: " + sentence);
  for (const std::string& sentence : absences(results)) note("evoterra: " + sentence);
  return exit_done;
}

}  // namespace evoterra::cli
