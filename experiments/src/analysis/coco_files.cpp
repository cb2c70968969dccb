#include "analysis/coco_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace evoterra::detail {
namespace {

/// IOHanalyzer knows the format by the first words.
constexpr std::string_view coco_run_heading =
    "% f evaluations | g evaluations | best noise-free fitness - Fopt | measured fitness | best "
    "measured fitness\n";

/// Stands for "nothing feasible", since cocopp takes logarithms and cannot work with infinity.
constexpr double no_distance = 1e300;

double distance_after(const CocoRun& run, std::int64_t evaluations) {
  const auto later =
      std::ranges::upper_bound(run.distances, evaluations, {}, &Improvement::evaluation);
  return later == run.distances.begin() ? no_distance : std::min((later - 1)->fitness, no_distance);
}

std::string coco_line(const CocoRun& run, std::int64_t evaluations) {
  return fmt::format("{0} 0 {1} {1} {1}\n", evaluations, distance_after(run, evaluations));
}

std::int64_t first_known(const CocoRun& run) {
  return run.distances.empty() ? 1 : run.distances.front().evaluation;
}

}  // namespace

std::string coco_index_name(const CocoDataSet& set) {
  return fmt::format("bbobexp_f{}.info", set.function);
}

std::string coco_data_name(const CocoDataSet& set) {
  return fmt::format("data_f{0}/bbobexp_f{0}_DIM{1}", set.function, set.dimension);
}

std::string coco_index_entry(const CocoDataSet& set, const std::vector<CocoRun>& runs) {
  std::string text = fmt::format(
      "suite = 'bbob', funcId = {}, DIM = {}, Precision = 1.000e-08, algId = '{}', logger = "
      "'bbob', data_format = 'bbob-new2'\n% {}\n{}.dat",
      set.function, set.dimension, set.algorithm, set.comment, coco_data_name(set));
  for (const CocoRun& run : runs) {
    text += fmt::format(", {}:{}|{:.1e}", run.instance, run.evaluations,
                        distance_after(run, run.evaluations));
  }
  return text + '\n';
}

std::string coco_by_target(const std::vector<CocoRun>& runs) {
  std::string text;
  for (const CocoRun& run : runs) {
    text += coco_run_heading;
    if (run.distances.empty() && run.evaluations > 1) text += coco_line(run, 1);
    for (const Improvement& step : run.distances) {
      if (step.evaluation < run.evaluations) text += coco_line(run, step.evaluation);
    }
    text += coco_line(run, run.evaluations);
  }
  return text;
}

std::string coco_by_budget(const std::vector<CocoRun>& runs) {
  std::string text;
  for (const CocoRun& run : runs) {
    text += coco_run_heading;
    std::int64_t next = first_known(run);
    for (int twentieths = 0; next < run.evaluations; ++twentieths) {
      const double budget = std::min(std::pow(10.0, twentieths / 20.0), 0x1p62);
      if (static_cast<std::int64_t>(budget) <= next && budget < 0x1p62) continue;
      text += coco_line(run, next);
      next = budget < 0x1p62 ? static_cast<std::int64_t>(budget) : run.evaluations;
    }
    text += coco_line(run, run.evaluations);
  }
  return text;
}

}  // namespace evoterra::detail
