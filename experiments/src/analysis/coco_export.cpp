#include "evoterra/experiments/detail/coco_export.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <map>

#include "analysis/case_settings.hpp"
#include "analysis/coco_files.hpp"
#include "analysis/method_grid.hpp"
#include "analysis/running_times.hpp"
#include "evoterra/io/detail/atomic_file.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

/// A new folder that is filled under another name, and removed unless it is published.
class StagedFolder {
 public:
  explicit StagedFolder(const std::string& name) {
    std::error_code error;
    target_ = std::filesystem::weakly_canonical(std::filesystem::absolute(name), error);
    if (!target_.has_filename()) target_ = target_.parent_path();
    if (std::filesystem::exists(target_, error) &&
        !(std::filesystem::is_directory(target_) && std::filesystem::is_empty(target_))) {
      throw InputError(name + ": is in the way; give a new or an empty folder");
    }
    path_ = target_.parent_path() / unique_name().append(TemporaryFile::extension);
    if (!error) std::filesystem::create_directory(path_, error);
    if (error) throw InputError(fmt::format("{}: cannot be written: {}", name, error.message()));
  }
  StagedFolder(const StagedFolder&) = delete;
  StagedFolder& operator=(const StagedFolder&) = delete;
  ~StagedFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  void write(const std::filesystem::path& file, std::string_view text) const {
    std::filesystem::create_directories((path_ / file).parent_path());
    write_atomically(path_ / file, text, Durability::cached);
  }

  void publish() const { std::filesystem::rename(path_, target_); }

 private:
  std::filesystem::path target_, path_;
};

/// Names that suit a folder, a shell, and the readers' quoting. No two are alike.
std::vector<std::string> folder_names(const std::vector<std::string>& methods,
                                      const std::string& experiment) {
  constexpr std::size_t longest = 100;
  std::set<std::string> taken;
  std::vector<std::string> names;
  for (const std::string& method : methods) {
    std::string name;
    for (const char letter : (method.empty() ? experiment : method).substr(0, longest)) {
      const bool is_sign = letter == '-' || letter == '+' || letter == '.';
      if (std::isalnum(static_cast<unsigned char>(letter)) != 0 || (is_sign && !name.empty())) {
        name += letter;
      } else if (!name.empty() && name.back() != '_') {
        name += '_';
      }
    }
    if (name.ends_with('_')) name.pop_back();
    if (name.empty()) name = "method";
    while (!taken.insert(name).second) name += fmt::format("_{}", names.size());
    names.push_back(name);
  }
  return names;
}

double optimum_of(const CaseRuns& runs, const CocoOptions& options) {
  if (options.optimum) return *options.optimum;
  const std::optional<double> target = target_of(runs.about());
  const auto is_negative = [](const RunRow& run) { return run.best_fitness < 0; };
  if (target && (runs.about().maximize || *target < 0)) return *target;
  if (!runs.about().maximize && std::ranges::none_of(runs.done(), is_negative)) return 0;
  throw InputError(fmt::format(
      "COCO's format holds distances from the optimum; give --optimum, since the fitness {}",
      runs.about().maximize ? "is maximised" : "falls below 0"));
}

/// 1 if the problem has no such setting.
std::int64_t whole_setting(const CaseRow& about, const std::string& pointer) {
  return static_cast<std::int64_t>(
      std::clamp(number_setting(about, pointer).value_or(1), 1.0, 1e15));
}

/// BBOB's functions keep their numbers, and other problems get the next ones.
class FunctionNumbers {
 public:
  FunctionNumbers(const Results& results, const CaseSelection& selection) {
    for (const CaseGroup& group : selection.groups) {
      if (is_bbob(results.case_row(group.front()))) next_ = 25;
    }
  }

  std::int64_t of(const CaseRow& about, std::size_t problem) {
    if (is_bbob(about)) return whole_setting(about, "/problem/function");
    const auto [found, is_new] = numbers_.emplace(problem, next_);
    if (is_new) ++next_;
    return found->second;
  }

  bool has_others() const { return !numbers_.empty(); }

 private:
  std::int64_t next_ = 1;
  std::map<std::size_t, std::int64_t> numbers_;
};

class CocoWriter {
 public:
  CocoWriter(const Results& results, const CocoOptions& options)
      : results_(results), options_(options) {}

  CocoExport write(const StagedFolder& folder) {
    const bool has_others = sort_cases();
    std::map<std::filesystem::path, std::string> indexes;
    for (const auto& [key, sorted] : sets_) {
      const std::vector<CocoRun> runs = runs_of(sorted.cases);
      if (runs.empty()) continue;
      const std::filesystem::path own = sorted.set.algorithm;
      indexes[own / coco_index_name(sorted.set)] += coco_index_entry(sorted.set, runs);
      folder.write(own / (coco_data_name(sorted.set) + ".dat"), coco_by_target(runs));
      folder.write(own / (coco_data_name(sorted.set) + ".tdat"), coco_by_budget(runs));
      if (written_.algorithms.empty() || written_.algorithms.back() != sorted.set.algorithm) {
        written_.algorithms.push_back(sorted.set.algorithm);
      }
    }
    if (indexes.empty()) throw InputError("no run is done, so there is nothing to export");
    for (const auto& [path, text] : indexes) folder.write(path, text);
    if (has_others) {
      written_.warnings.emplace_back(
          "problems other than bbob are numbered in their order, and cocopp gives them the titles "
          "of BBOB's functions; each .info file names its problem");
    }
    if (inexact_runs_ > 0) written_.warnings.push_back(inexact_remark(inexact_runs_).substr(1));
    return written_;
  }

 private:
  struct SortedCases {
    CocoDataSet set;
    std::vector<std::size_t> cases;
  };

  /// Returns whether there are problems other than BBOB's.
  bool sort_cases() {
    const SweepPlan& plan = results_.plan();
    const CaseSelection selection = select_cases(results_, {.where = options_.where});
    AxisRoles roles;
    if (options_.within) roles.within = find_axis(plan, *options_.within);
    const MethodGrid grid = method_grid(results_, selection, roles);
    const std::vector<std::string> names = folder_names(grid.methods.names, plan.name);
    std::vector<std::size_t> function_axes = grid.problems.axes;
    std::erase_if(function_axes, [&](std::size_t axis) {
      const std::string& key = plan.swept_keys[axis].key;
      return key == "problem.length" || key == "problem.instance";
    });
    const AxisValues functions = axis_values(results_, selection, function_axes);

    FunctionNumbers numbers(results_, selection);
    std::map<std::tuple<std::size_t, std::int64_t, std::int64_t, std::int64_t>, std::size_t> seen;
    for (std::size_t group = 0; group < selection.groups.size(); ++group) {
      const std::size_t number = selection.groups[group].front();
      const std::size_t method = grid.methods.of_group[group];
      const CaseRow about = results_.case_row(number);
      const CocoDataSet set{names[method], numbers.of(about, functions.of_group[group]),
                            whole_setting(about, "/problem/length"), problem_family(about)};
      const std::int64_t instance = whole_setting(about, "/problem/instance");
      const auto [first, is_new] =
          seen.emplace(std::tuple{method, set.function, set.dimension, instance}, number);
      if (!is_new) {
        throw InputError(fmt::format(
            "the cases {} and {} have the same method, function, length and instance; choose one "
            "by --where, or name the axis of the methods by --within",
            first->second, number));
      }
      sets_.try_emplace({method, set.function, set.dimension}, SortedCases{set})
          .first->second.cases.push_back(number);
    }
    return numbers.has_others();
  }

  std::vector<CocoRun> runs_of(const std::vector<std::size_t>& cases) {
    std::vector<CocoRun> all;
    for (const std::size_t number : cases) {
      const CaseRuns runs(results_, number);
      const double optimum = optimum_of(runs, options_);
      const std::int64_t instance = whole_setting(runs.about(), "/problem/instance");
      for (const RunRow& run : runs.done()) {
        BestSoFar best = runs.best_so_far(run);
        if (!best.is_exact) ++inexact_runs_;
        for (Improvement& step : best.steps) {
          const double above = step.fitness - optimum;
          step.fitness = std::max(0.0, runs.about().maximize ? -above : above);
        }
        all.push_back({instance, run.evaluations, std::move(best.steps)});
      }
    }
    return all;
  }

  const Results& results_;
  const CocoOptions& options_;
  std::map<std::tuple<std::size_t, std::int64_t, std::int64_t>, SortedCases> sets_;
  std::size_t inexact_runs_ = 0;
  CocoExport written_;
};

}  // namespace

CocoExport export_coco(const Results& results, const CocoOptions& options,
                       const std::string& folder) {
  const StagedFolder staged(folder);
  CocoExport written = CocoWriter(results, options).write(staged);
  staged.publish();
  return written;
}

}  // namespace evoterra::detail
