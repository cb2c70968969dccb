// Sweeps of the counting problem in a temporary folder, with a hand on every evaluation.
#pragma once

#include <fmt/core.h>

#include <atomic>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <nlohmann/json.hpp>

#include "evoterra/experiments/detail/runner.hpp"
#include "storage/frames.hpp"
#include "support/counting.hpp"

namespace trial {

using namespace evoterra;
using namespace evoterra::detail;
namespace fs = std::filesystem;

struct Probe {
  std::atomic<std::size_t> evaluations = 0, preparations = 0, drawings = 0;
  std::function<void(std::size_t evaluation, std::size_t length)> before;
};

struct Probed : counting::CountLetters {
  Probe* probe = nullptr;
  std::string file, metric = "first";
  int timeout = 1;

  void prepare() const { ++probe->preparations; }
  double fitness(const counting::Word& word, Seeds seeds) const {
    const std::size_t evaluation = ++probe->evaluations;
    if (probe->before) probe->before(evaluation, length);
    return CountLetters::fitness(word, seeds);
  }
  std::vector<Metric> metrics(const counting::Word& word) const {
    return {{metric, static_cast<double>(word.letters.front())}};
  }
  std::vector<Artifact> artifacts(const counting::Word& word) const {
    ++probe->drawings;
    const std::vector<double> codes(word.letters.begin(), word.letters.end());
    return {{"codes", {1, codes.size()}, codes, {{"kind", "heights"}}, {{"cell_size", 2}}}};
  }
  void declare(Settings& settings) {
    CountLetters::declare(settings);
    settings.add("file", file, input_file(), "Read by nobody");
    settings.add("metric", metric, "The name of the metric");
    settings.add("timeout", timeout, anything().incidental(), "Changes nothing");
  }
};

/// All that the results hold, but times.
inline std::string contents(const std::string& path, bool with_improvements = true) {
  const Results results(path);
  std::string bytes = bytes_of(results.plan().case_ids);
  for (std::size_t run = 0; run < results.plan().run_count(); ++run) {
    if (results.state(run) == RunState::missing) continue;
    RunRow row = results.row(run);
    row.seconds = 0;
    bytes += bytes_of(row) + bytes_of(results.collections(run)) + bytes_of(results.artifacts(run));
    if (with_improvements) bytes += bytes_of(results.improvements(run));
    results.history(run, [&](std::span<const GenerationRow> rows) {
      for (const GenerationRow& generation : rows) bytes += bytes_of(generation);
    });
  }
  return fmt::format("{} bytes, {:x}", bytes.size(), hash_name(bytes));
}

inline void flip_byte(const fs::path& path, std::streamoff offset) {
  std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
  const int byte = file.seekg(offset).get();
  file.seekp(offset).put(static_cast<char>(~byte));
}

struct Trial {
  fs::path folder = fs::temp_directory_path() / ("evoterra-" + unique_name());
  Probe probe;
  std::string notes;
  std::function<void()> stuck;
  std::stop_source stop;

  Trial() { fs::create_directory(folder); }
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial() { fs::remove_all(folder); }

  std::string path(std::string_view name = "out.h5") const { return folder / name; }
  std::vector<fs::path> files(std::string_view extension) const {
    return files_in(path("out.h5.parts"), extension);
  }

  Registry registry() {
    Registry registry = counting::registry();
    Probed problem;
    problem.probe = &probe;
    registry.add(roles::problem, "probed", "Counts letters, and its evaluations", problem);
    return registry;
  }

  /// Two cases of three runs, with `changes` merged in.
  Experiment experiment(std::string_view changes) {
    auto json = nlohmann::ordered_json::parse(R"({
      "problem": {"type": "probed"}, "repeats": 3, "stop": {"generations": 10},
      "algorithm": {"population": 10}, "sweep": {"grid": {"problem.length": [8, 9]}}})");
    json.merge_patch(nlohmann::ordered_json::parse(changes));
    return Experiment::parse(json.dump(), folder, "trial", {}, registry());
  }

  Tally run(std::string_view changes = "{}", SweepOptions options = {}) {
    return run(experiment(changes), std::move(options));
  }

  Tally run(const Experiment& experiment, SweepOptions options) {
    options.output = path(options.output.empty() ? "out.h5" : options.output);
    probe.evaluations = 0;
    stop = {};
    std::mutex mutex;
    const auto note = [&](std::string_view text) {
      const std::scoped_lock lock(mutex);
      notes.append(text).append("\n");
    };
    return run_sweep(experiment, options, {.note = note, .stuck = stuck}, stop.get_token());
  }

  /// Runs until evaluation `last`. Returns whether that came before the end.
  bool interrupt(std::size_t last, std::string_view changes = "{}", SweepOptions options = {}) {
    probe.before = [&](std::size_t evaluation, std::size_t /*length*/) {
      if (evaluation == last) stop.request_stop();
    };
    bool interrupted = false;
    try {
      run(changes, std::move(options));
    } catch (const Interrupted&) {
      interrupted = true;
    }
    probe.before = {};
    return interrupted;
  }

  /// The message with which the changed experiment is refused.
  std::string refusal(std::string_view changes, SweepOptions options = {}) {
    try {
      run(changes, std::move(options));
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  }
};

inline std::string undisturbed(std::string_view changes = "{}") {
  Trial trial;
  trial.run(changes);
  return contents(trial.path());
}

inline bool mentions(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace trial
