#include "evoterra/experiments/detail/report.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "command_line.hpp"
#include "evoterra/experiments/detail/samples.hpp"
#include "output.hpp"

namespace evoterra::cli {

int report_command(CommandLine& line) {
  namespace fs = std::filesystem;
  std::string path;
  std::optional<std::string> chosen;
  std::vector<std::string> other_paths;
  line.argument("OUT.h5", path, "The results of a sweep, which may still be running");
  line.option("output,o", "REPORT.html", chosen, "The page; by default OUT.html");
  line.option("also", "OTHER.h5", other_paths, "Adds a section with the best runs of that sweep");
  line.parse();

  const detail::Results results(path);
  const fs::path output = chosen ? fs::path(*chosen) : fs::path(path).replace_extension(".html");
  detail::require_report_path(output, path);
  std::vector<detail::Results> others;
  for (const std::string& other : other_paths) {
    detail::require_report_path(output, other);
    const std::vector<std::string> missing = absences(others.emplace_back(other));
    for (const std::string& sentence : missing)
      note(fmt::format("evoterra: {}: {}", other, sentence));
  }
  write_report(results, output.string(), others);
  for (const std::string& sentence : absences(results)) note("evoterra: " + sentence);
  note("the report is in " + output.string());
  return exit_done;
}

}  // namespace evoterra::cli
