#include "evoterra/experiments/detail/report.hpp"

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "analysis/averages.hpp"
#include "analysis/json_writing.hpp"
#include "embedded.hpp"
#include "evoterra/experiments/detail/plot.hpp"
#include "evoterra/experiments/detail/tables.hpp"
#include "evoterra/io/error.hpp"
#include "report/sections.hpp"
#include "storage/files.hpp"

namespace evoterra::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_cases_listed = 1000, max_cases_plotted = 60;
constexpr std::size_t max_experiment_length = 200'000, max_figure_runs = 50'000;

/// All cases in their order if they can all be plotted; else the best by median fitness.
std::vector<std::size_t> listed_cases(const Results& results) {
  std::vector<std::size_t> stored = first_cases(results, results.plan().case_count());
  if (stored.size() <= max_cases_plotted) return stored;
  std::vector<std::pair<double, std::size_t>> ranked;
  for (const std::size_t number : stored) {
    const CaseRuns runs(results, number);
    const double median = quantile(sorted_sample(runs.values({"best_fitness"})), 0.5);
    const double cost = runs.about().maximize ? -median : median;
    ranked.emplace_back(std::isnan(cost) ? worst_fitness : cost, number);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<std::size_t> cases(std::min(stored.size(), max_cases_listed));
  for (std::size_t i = 0; i < cases.size(); ++i) cases[i] = ranked[i].second;
  return cases;
}

std::string table_json(const Results& results, std::span<const std::size_t> cases, bool median) {
  const CaseTable table = case_table(results, single_cases(cases),
                                     {.measures = usual_measures(results), .median = median});
  const auto row = [](const auto& cells) { return json_list(cells, json_string); };
  return json_object({{"rows", json_list(table.rows, row)}, {"legend", json_string(table.legend)}});
}

std::string case_json(const Results& results, std::size_t number) {
  const CaseRuns runs(results, number);
  const auto value = [](const SweptValue& swept) { return json_string(swept.text); };
  const auto box = [&](const std::string& metric) { return box_json(runs.values({metric})); };
  return json_object({{"number", json_number(number)},
                      {"values", json_list(runs.about().values, value)},
                      {"maximize", runs.about().maximize ? "true" : "false"},
                      {"settings", json_string(runs.about().settings)},
                      {"curves", curves_json(results, runs)},
                      {"boxes", json_list(metric_names(results), box)},
                      {"workers", workers_json(results, number)},
                      {"overlap", overlap_json(results, runs)}});
}

/// As `evoterra plot` draws it without options; null if the sweep has no such figure.
std::string plotted_json(const Results& results, const std::string& kind) {
  if (results.plan().run_count() > max_figure_runs) return "null";
  try {
    const Plot plot = plot_svg(results, {kind});
    return json_object({{"svg", json_string(plot.text)}, {"caption", json_string(plot.caption)}});
  } catch (const InputError&) {
    return "null";
  }
}

std::string origin_json(const Origin& origin) {
  return json_object({{"Version", json_string(origin.version)},
                      {"Commit", json_string(origin.commit)},
                      {"Compiler", json_string(origin.compiler)},
                      {"Processor", json_string(origin.processor)},
                      {"Other builds", json_string(origin.other_builds)}});
}

std::string other_sweep_json(const Results& results) {
  std::vector<std::size_t> cases = listed_cases(results);
  cases.resize(std::min(cases.size(), max_cases_plotted));
  const auto named = [&](std::size_t number) {
    const std::string name = describe_case(results.plan(), results.case_row(number));
    return json_object({{"number", json_number(number)}, {"name", json_string(name)}});
  };
  return json_object({{"name", json_string(results.plan().name)},
                      {"cases", json_list(cases, named)},
                      {"gallery", gallery_json(results, cases)}});
}

std::string report_json(const Results& results, std::span<const Results> others) {
  const SweepPlan& plan = results.plan();
  const std::vector<std::size_t> listed = listed_cases(results);
  const auto plotted = std::span(listed).first(std::min(listed.size(), max_cases_plotted));
  const auto key = [](const SweptKey& swept) { return json_string(swept.key); };
  const auto one_case = [&](std::size_t number) { return case_json(results, number); };
  return json_object({{"name", json_string(plan.name)},
                      {"experiment", json_string(plan.experiment.substr(0, max_experiment_length))},
                      {"origin", origin_json(plan.origin)},
                      {"seed", json_string(std::to_string(plan.seed))},
                      {"repeats", json_number(plan.repeats)},
                      {"caseCount", json_number(plan.case_count())},
                      {"done", json_number(results.tally().done)},
                      {"absences", json_list(absences(results), json_string)},
                      {"keys", json_list(plan.swept_keys, key)},
                      {"metrics", json_list(metric_names(results), json_string)},
                      {"quantities", json_list(reported_quantities(results), json_string)},
                      {"figures", json_object({{"ecdf", plotted_json(results, "ecdf")},
                                               {"ranks", plotted_json(results, "ranks")}})},
                      {"means", table_json(results, listed, false)},
                      {"medians", table_json(results, listed, true)},
                      {"cases", json_list(plotted, one_case)},
                      {"individuals", individuals_json(results, plotted)},
                      {"formulas", formulas_json(results, plotted)},
                      {"gallery", gallery_json(results, plotted)},
                      {"others", json_list(others, other_sweep_json)}});
}

/// Without a "<", no text can end the element that holds the data.
std::string inert(std::string_view json) {
  std::string text;
  for (const char letter : json) {
    if (letter == '<') {
      text += "\\u003c";
    } else {
      text += letter;
    }
  }
  return text;
}

/// A link counts as the file that it leads to.
bool may_take_report(const fs::path& output, const fs::path& results) {
  if (!output.has_filename() || output.extension() == ".h5" || output.extension() == ".json") {
    return false;
  }
  std::error_code ignored;
  if (!fs::exists(output, ignored)) return true;
  if (!fs::is_regular_file(output) || fs::equivalent(output, results, ignored)) return false;
  const fs::path extension = fs::canonical(output).extension();
  return extension == ".html" || extension == ".htm" || fs::is_empty(output);
}

void write_page(const std::string& path, std::string_view html) {
  try {
    // A link stays a link.
    write_atomically(fs::weakly_canonical(fs::absolute(path)), html, Durability::cached);
  } catch (const std::system_error& error) {
    const std::error_code code = error.code();
    const std::string message = path + ": cannot be written: " + code.message();
    if (code == std::errc::no_such_file_or_directory || code == std::errc::not_a_directory ||
        code == std::errc::permission_denied || code == std::errc::read_only_file_system) {
      throw InputError(message);
    }
    throw std::runtime_error(message);
  }
}

}  // namespace

void require_report_path(const std::string& page, const std::string& results) {
  if (may_take_report(page, results)) return;
  throw InputError(page + " cannot take the report; give a name such as report.html");
}

void write_report(const Results& results, const std::string& path,
                  std::span<const Results> others) {
  std::string script;
  for (const std::string_view file :
       {page::elements_js, page::plot_js, page::statistics_js, page::individuals_js,
        page::relief_js, page::overlays_js, page::viewer_js, page::gallery_js, page::formulas_js,
        page::baselines_js, page::figures_js, page::workers_js, page::report_js}) {
    script += file;
  }
  std::string html(page::report_html);
  const auto fill = [&](std::string_view mark, std::string_view text) {
    html.replace(html.find(mark), mark.size(), text);
  };
  fill("/* style */", page::report_css);
  fill("/* script */", script);
  fill("/* data */", inert(report_json(results, others)));  // Last, since it may hold the marks.
  write_page(path, html);
}

}  // namespace evoterra::detail
