#include "evoterra/experiments/detail/report.hpp"

#include <filesystem>

#include "command_line.hpp"
#include "evoterra/experiments/detail/samples.hpp"
#include "output.hpp"

namespace evoterra::cli {

int report_command(CommandLine& line) {
  std::string path;
  std::optional<std::string> chosen;
  line.argument("OUT.h5", path, "The results of a sweep, which may still be running");
  line.option("output,o", "REPORT.html", chosen, "The page; by default OUT.html");
  line.parse();

  const detail::Results results(path);
  namespace fs = std::filesystem;
  const fs::path output = chosen ? fs::path(*chosen) : fs::path(path).replace_extension(".html");
  std::error_code ignored;
  const bool is_page = output.extension() == ".html" || output.extension() == ".htm";
  const bool is_other_work = !is_page && fs::exists(output) && !fs::is_empty(output);
  if (is_other_work || output.extension() == ".h5" || output.extension() == ".json" ||
      fs::equivalent(output, path, ignored) || !output.has_filename() ||
      (fs::exists(output) && !fs::is_regular_file(output))) {
    line.refuse(output.string() + " cannot take the report; give a name such as report.html");
  }
  write_report(results, output.string());
  for (const std::string& sentence : absences(results)) note("evoterra: " + sentence);
  note("the report is in " + output.string());
  return exit_done;
}

}  // namespace evoterra::cli
