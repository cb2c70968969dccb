#include <fmt/format.h>

#include <cmath>
#include <exception>
#include <iterator>
#include <optional>
#include <span>

#include "arguments/experiment_arguments.hpp"
#include "evoterra/experiments/detail/genome_rows.hpp"
#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/detail/text_reader.hpp"
#include "output.hpp"

namespace evoterra::cli {
namespace {

constexpr std::size_t max_line_mebibytes = 64;
constexpr std::size_t lines_at_once = 1024;

void append_json_number(std::string& json, double value) {
  if (std::isfinite(value)) {
    fmt::format_to(std::back_inserter(json), "{}", value);
  } else {
    json += "null";
  }
}

void append_json_list(std::string& json, std::string_view key, std::span<const double> values) {
  for (std::size_t i = 0; i < values.size(); ++i) {
    json += i == 0 ? fmt::format(", \"{}\": [", key) : ", ";
    append_json_number(json, values[i]);
  }
  if (!values.empty()) json += ']';
}

std::string outcome_as_json(const detail::Outcome& outcome) {
  std::string json = "{\"fitness\": ";
  append_json_number(json, outcome.best.score.fitness);
  append_json_list(json, "objectives", outcome.best.score.objectives);
  append_json_list(json, "descriptors", outcome.best.score.descriptors);
  for (const Metric& metric : outcome.metrics) {
    const std::string& name = metric.name;
    const bool clashes = name == "fitness" || name == "objectives" || name == "descriptors";
    json += ", " + detail::json_string(clashes ? "metric." + name : name) + ": ";
    append_json_number(json, metric.value);
  }
  return json + "}\n";
}

/// Scores a file's genomes as they come, and prints the scores in the file's order.
class ScoreStream {
 public:
  ScoreStream(const std::string& path, const detail::Model& model, std::uint64_t seed)
      : reader_(path), model_(model), seed_(seed) {}

  void score_all(const Team& team) {
    std::string text;
    for (bool more = true; more;) {
      more = reader_.read(text);
      if (!more) text += '\n';
      std::size_t start = 0;
      for (std::size_t end = 0; (end = text.find('\n', start)) != text.npos; start = end + 1) {
        add_line(std::string_view(text).substr(start, end - start));
        if (waiting_.size() == lines_at_once) score_waiting(team);
      }
      score_waiting(team);
      text.erase(0, start);
      if (text.size() > max_line_mebibytes << 20U) {
        throw InputError(fmt::format("{}: line {}: longer than the limit of {} MiB", reader_.name(),
                                     lines_read_ + 1, max_line_mebibytes));
      }
    }
    if (!has_genomes_) note(fmt::format("evoterra: {}: holds no genomes", reader_.name()));
  }

 private:
  struct Line {
    std::size_t number;
    std::string_view genome;
    bool is_first;
    std::optional<std::string> json;  ///< Absent until it is scored, and empty if it is no genome.
    bool is_header = false;
  };

  void add_line(std::string_view line) {
    ++lines_read_;
    const std::size_t first = line.find_first_not_of(" \t");
    if (first == line.npos) return;
    waiting_.push_back(
        {lines_read_, line.substr(first, line.find_last_not_of(" \t") + 1 - first), is_at_top_});
    is_at_top_ = is_at_top_ && detail::only_cell(line) == "";
  }

  /// A problem's own text may hold any mark, so a line is taken as it stands if it can be.
  std::string score_of(Line& line) const {
    try {
      return outcome_as_json(model_.assess(line.genome, seed_));
    } catch (const InputError&) {
      if (const std::optional<std::string> cell = detail::only_cell(line.genome)) {
        return cell->empty() ? "" : outcome_as_json(model_.assess(*cell, seed_));
      }
      line.is_header = line.is_first && detail::is_header_row(line.genome);
      if (line.is_header) return "";
      throw;
    }
  }

  void score_line(Line& line) const {
    const auto placed = [&](const std::exception& error) {
      constexpr std::string_view own_line = "line 1, ";  // As a genome in JSON counts.
      std::string_view reason = error.what();
      if (reason.starts_with(own_line)) reason.remove_prefix(own_line.size());
      return fmt::format("{}: line {}: {}", reader_.name(), line.number, reason);
    };
    try {
      line.json = score_of(line);
    } catch (const InputError& error) {
      throw InputError(placed(error));
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(placed(error));
    }
  }

  /// If a line fails, those before it are still printed.
  void score_waiting(const Team& team) {
    std::exception_ptr failure;
    try {
      team.for_each(waiting_.size(), [&](std::size_t i) { score_line(waiting_[i]); });
    } catch (...) {
      failure = std::current_exception();
    }
    for (const Line& line : waiting_) {
      if (!line.json) break;
      if (line.is_header)
        note(fmt::format("evoterra: {}: line {} is taken for a header", reader_.name(),
                         line.number));
      has_genomes_ = has_genomes_ || !line.json->empty();
      print(*line.json);
    }
    flush_output();
    waiting_.clear();
    if (failure) std::rethrow_exception(failure);
  }

  detail::TextReader reader_;
  const detail::Model& model_;
  std::uint64_t seed_;
  std::size_t lines_read_ = 0;
  bool has_genomes_ = false;
  bool is_at_top_ = true;  ///< Whether the lines so far held nothing to score.
  std::vector<Line> waiting_;
};

}  // namespace

int score_command(CommandLine& line) {
  ExperimentArguments arguments;
  std::string genomes;
  int threads = 0;
  arguments.declare(line);
  line.option("genomes", "FILE", genomes, anything().required(),
              "One genome on each line; - for standard input");
  line.threads(threads);
  line.parse();

  const detail::Experiment experiment = arguments.load();
  if (experiment.case_count() > 1) {
    note(fmt::format("Scoring by the first of {} cases ({}); --set picks another.",
                     experiment.case_count(), experiment.describe(0)));
  }
  const detail::Case first = experiment.read_case(0);
  ScoreStream stream(genomes, *first.model, experiment.run(0).seed);
  Team::lead(threads, [&](const Team& team) { stream.score_all(team); });
  return exit_done;
}

}  // namespace evoterra::cli
