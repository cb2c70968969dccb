#include "analysis/summaries/curves.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/averages.hpp"
#include "analysis/summaries/spread.hpp"
#include "storage/hdf5/layout.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t best_quantity = 0, fixed_quantities = 4;

std::span<const RunRow> curve_runs(const CaseRuns& runs) {
  return std::span(runs.done()).first(std::min(runs.done().size(), max_curve_runs));
}

/// A run's recorded generations.
class RunCourse {
 public:
  RunCourse(const Results& results, const RunRow& run) {
    const std::set<std::string>& names = results.columns().generation_metrics;
    metrics_.assign(names.begin(), names.end());
    results.history(run.run, [&](std::span<const GenerationRow> stretch) {
      rows_.insert(rows_.end(), stretch.begin(), stretch.end());
    });
  }

  /// The islands of the last generation that had ended by then; none if the run had not begun.
  std::span<const GenerationRow> at(CurveClock clock, std::int64_t time) const {
    const auto end = std::ranges::upper_bound(rows_, time, {}, time_of(clock));
    auto first = end;
    while (first != rows_.begin() && (first - 1)->generation == (end - 1)->generation) --first;
    return {first, end};
  }

  std::vector<std::int64_t> times(CurveClock clock) const {
    std::vector<std::int64_t> all;
    for (const GenerationRow& row : rows_) {
      if (all.empty() || all.back() != row.*time_of(clock)) all.push_back(row.*time_of(clock));
    }
    return all;
  }

  double mean(std::span<const GenerationRow> islands, std::size_t quantity) const {
    std::vector<double> values;
    for (const GenerationRow& row : islands) values.push_back(value(row.statistics, quantity));
    return mean_and_error(values).mean;
  }

 private:
  static std::int64_t GenerationRow::*time_of(CurveClock clock) {
    return clock == CurveClock::generation ? &GenerationRow::generation
                                           : &GenerationRow::evaluations;
  }

  double value(const Statistics& of, std::size_t quantity) const {
    if (quantity < fixed_quantities) {
      return std::array{of.best_fitness, of.mean_size, of.diversity, of.mean_fitness}[quantity];
    }
    const auto found =
        std::ranges::find(of.metrics, metrics_[quantity - fixed_quantities], &Metric::name);
    return found == of.metrics.end() ? no_value : found->value;
  }

  std::vector<std::string> metrics_;
  std::vector<GenerationRow> rows_;
};

double curve_value(const RunCourse& course, const BestSoFar& best, std::size_t quantity,
                   CurveClock clock, std::int64_t time) {
  const std::span<const GenerationRow> islands = course.at(clock, time);
  if (quantity != best_quantity) return course.mean(islands, quantity);
  if (clock == CurveClock::evaluations && best.is_exact) return best.after(time);
  return islands.empty() ? no_value : best.after(islands.back().evaluations);
}

}  // namespace

std::vector<std::string> curve_quantities(const Results& results) {
  std::vector<std::string> names{"best_fitness", "mean_size", "diversity", "mean_fitness"};
  for (const hdf5::Column& column : name_generation_metrics(results.columns().generation_metrics)) {
    names.push_back(column.name);
  }
  return names;
}

std::vector<std::int64_t> recorded_times(const CaseRuns& runs, CurveClock clock,
                                         std::size_t limit) {
  if (runs.done().empty()) return {};
  const auto cost = clock == CurveClock::generation ? &RunRow::generations : &RunRow::evaluations;
  const std::span<const RunRow> used = curve_runs(runs);
  const std::vector<std::int64_t> all =
      RunCourse(runs.results(), *std::ranges::max_element(used, {}, cost)).times(clock);
  std::vector<std::int64_t> times;
  for (const std::size_t i : spread_over(all.size(), limit)) times.push_back(all[i]);
  return times;
}

void fill_curves(const CaseRuns& runs, std::span<const std::size_t> quantities,
                 std::span<Curves> curves) {
  std::vector<std::vector<double>> samples;  // By curve, quantity and time.
  for (const Curves& one : curves) {
    samples.resize(samples.size() + quantities.size() * one.times.size());
  }
  for (const RunRow& run : curve_runs(runs)) {
    const RunCourse course(runs.results(), run);
    const BestSoFar best = runs.best_so_far(run);
    auto sample = samples.begin();
    for (const Curves& one : curves) {
      for (const std::size_t quantity : quantities) {
        for (const std::int64_t time : one.times) {
          sample++->push_back(curve_value(course, best, quantity, one.clock, time));
        }
      }
    }
  }
  auto sample = samples.begin();
  for (Curves& one : curves) {
    one.quartiles.assign(quantities.size(), std::vector<Quartiles>(one.times.size()));
    for (std::vector<Quartiles>& curve : one.quartiles) {
      for (Quartiles& point : curve) {
        const std::vector<double> sorted = sorted_sample(std::move(*sample++));
        point = {quantile(sorted, 0.25), quantile(sorted, 0.5), quantile(sorted, 0.75)};
      }
    }
  }
}

}  // namespace evoterra::detail
