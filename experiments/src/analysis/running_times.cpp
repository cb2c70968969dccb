#include "analysis/running_times.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {

TargetTimes running_times(const CaseRuns& runs, std::span<const double> targets,
                          std::optional<std::int64_t> budget) {
  TargetTimes all{std::vector<RunningTimes>(targets.size())};
  for (const RunRow& run : runs.done()) {
    const BestSoFar best = runs.best_so_far(run);
    if (!best.is_exact) ++all.inexact_runs;
    const std::int64_t end = std::min(run.evaluations, budget.value_or(run.evaluations));
    for (std::size_t i = 0; i < targets.size(); ++i) {
      const auto first = std::ranges::partition_point(best.steps, [&](const Improvement& step) {
        return runs.better(step.fitness, targets[i]) != step.fitness;
      });
      const bool is_success = first != best.steps.end() && first->evaluation <= end;
      const auto spent = static_cast<double>(is_success ? first->evaluation : end);
      RunningTimes& times = all.targets[i];
      times.times.push_back(is_success ? spent : worst_fitness);
      times.successes += is_success ? 1 : 0;
      times.spent += spent;
    }
  }
  return all;
}

std::string inexact_remark(std::size_t runs) {
  if (runs == 0) return "";
  return fmt::format(" Runs without /improvements ({}) count to the end of a recorded generation.",
                     runs);
}

std::vector<double> coco_targets() {
  std::vector<double> targets;
  for (int fifths = 10; fifths >= -40; --fifths) targets.push_back(std::pow(10.0, fifths / 5.0));
  return targets;
}

std::vector<double> parse_targets(const std::vector<std::string>& words) {
  constexpr std::size_t max_targets = 1000;
  std::vector<double> targets;
  for (const std::string& word : words) {
    for (const std::string& part : comma_separated(word)) {
      const std::optional<double> number = number_in<double>(part);
      if (part == "coco") {
        std::ranges::copy(coco_targets(), std::back_inserter(targets));
      } else if (number && std::isfinite(*number)) {
        targets.push_back(*number);
      } else {
        throw InputError(fmt::format(
            R"(--targets: expected fitness values such as 1e-2,1e-8, or coco, but found "{}")",
            part));
      }
    }
  }
  if (targets.size() <= max_targets) return targets;
  throw InputError(fmt::format("--targets: give at most {}", max_targets));
}

}  // namespace evoterra::detail
