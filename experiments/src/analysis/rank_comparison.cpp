#include "evoterra/experiments/detail/rank_comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/averages.hpp"
#include "analysis/case_pairs.hpp"
#include "analysis/method_grid.hpp"
#include "analysis/rank_tests.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t max_ranked_methods = 200;

/// One method on one problem. Lower is better.
struct MethodCosts {
  std::vector<double> costs;  ///< NaN where a run has none.
  double median = no_value;
  double sign = 1;  ///< Turns a cost into the metric.
};

using ProblemCosts = std::vector<MethodCosts>;

std::vector<ProblemCosts> costs_by_problem(const Results& results, const CaseSelection& selection,
                                           const MethodGrid& grid,
                                           const ComparisonOptions& options) {
  Measure measure = options.measure;
  measure.up_to_target = true;
  std::vector<ProblemCosts> problems(grid.problems.names.size(),
                                     ProblemCosts(grid.methods.names.size()));
  for (std::size_t group = 0; group < selection.groups.size(); ++group) {
    const CaseRuns runs(results, selection.groups[group]);
    const Better better = what_is_better(measure.metric, runs.about(), options.better);
    if (better == Better::unknown) {
      throw InputError(
          fmt::format("ranks need --better lower or --better higher for \"{}\"", measure.metric));
    }
    MethodCosts& own = problems[grid.problems.of_group[group]][grid.methods.of_group[group]];
    own = {runs.values(measure), no_value, better == Better::higher ? -1.0 : 1.0};
    for (double& cost : own.costs) cost *= own.sign;
    own.median = quantile(sorted_sample(own.costs), 0.5);
  }
  return problems;
}

void require_a_grid(const MethodGrid& grid) {
  const std::size_t methods = grid.methods.names.size();
  if (methods < 2) {
    throw InputError("ranks need two methods or more, but no other axis tells cases apart");
  }
  if (methods > max_ranked_methods) {
    throw InputError(
        fmt::format("there are {} methods, and at most {} are ranked; choose some by "
                    "--where or --within",
                    methods, max_ranked_methods));
  }
  if (grid.problems.names.size() < 2) {
    throw InputError("ranks need two problems or more; name an axis with several by --across");
  }
}

std::vector<RankedPair> method_pairs(const Results& results, const CaseSelection& selection,
                                     const MethodGrid& grid, const ComparisonOptions& options) {
  std::set<std::size_t> baselines;
  if (options.baseline) {
    for (const std::size_t group : baseline_groups(results, selection, *options.baseline)) {
      baselines.insert(grid.methods.of_group[group]);
    }
  }
  std::vector<RankedPair> pairs;
  for (std::size_t a = 0; a < grid.methods.names.size(); ++a) {
    for (std::size_t b = 0; b < grid.methods.names.size(); ++b) {
      if (options.baseline ? baselines.contains(a) && !baselines.contains(b) : a < b) {
        pairs.push_back({a, b});
      }
    }
  }
  if (pairs.empty()) throw InputError("--baseline names all the methods; name one of them");
  return pairs;
}

void count_wins(const ProblemCosts& problem, const ComparisonOptions& options, RankedPair& pair) {
  const auto count = [](WinCounts& counts, bool wins, bool loses) {
    ++(wins ? counts.wins : loses ? counts.losses : counts.ties);
  };
  const MethodCosts &a = problem[pair.a], &b = problem[pair.b];
  count(pair.by_median, a.median < b.median, b.median < a.median);
  ComparedPair runs;
  const double lean = test_pair(a.costs, b.costs, options.paired, runs);
  const bool differ = runs.p < options.alpha;
  count(pair.by_test, differ && lean < 0, differ && lean > 0);
}

void test_mean_ranks(RankComparison& comparison) {
  std::vector<double> p_values;
  for (RankedPair& pair : comparison.pairs) {
    const RankTest test =
        mean_rank_test(comparison.methods[pair.a].mean_rank - comparison.methods[pair.b].mean_rank,
                       comparison.methods.size(), comparison.problems.size());
    pair.z = test.statistic;
    p_values.push_back(pair.p = test.p);
  }
  const std::vector<double> corrected = holm(p_values);
  for (std::size_t i = 0; i < corrected.size(); ++i) {
    RankedPair& pair = comparison.pairs[i];
    pair.p_holm = corrected[i];
    if (std::max(comparison.p, pair.p_holm) < comparison.options.alpha) {
      pair.better = pair.z < 0 ? pair.a : pair.b;
    }
  }
}

}  // namespace

std::vector<std::size_t> RankComparison::order() const {
  std::vector<std::size_t> places(methods.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::stable_sort(places, {}, [&](std::size_t i) { return methods[i].mean_rank; });
  return places;
}

RankComparison compare_ranks(const Results& results, const ComparisonOptions& options) {
  const SweepPlan& plan = results.plan();
  require_measure(results, options.measure);
  const CaseSelection selection = select_cases(results, options.cases);
  AxisRoles roles{.across = find_axes(plan, options.across), .needs_methods = true};
  if (options.within) roles.within = find_axis(plan, *options.within);
  const MethodGrid grid = method_grid(results, selection, roles);
  require_a_grid(grid);

  RankComparison comparison{.options = options,
                            .problem_axes = axis_list(plan, grid.problems.axes),
                            .method_axes = axis_list(plan, grid.methods.axes),
                            .pairs = method_pairs(results, selection, grid, options)};
  for (const std::string& name : grid.methods.names) comparison.methods.push_back({name});
  const std::vector<ProblemCosts> problems = costs_by_problem(results, selection, grid, options);
  std::vector<std::vector<double>> medians;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    const bool is_whole = std::ranges::none_of(
        problems[i], [](const MethodCosts& own) { return std::isnan(own.median); });
    (is_whole ? comparison.problems : comparison.left_out).push_back(grid.problems.names[i]);
    if (!is_whole) continue;
    medians.emplace_back();
    for (std::size_t k = 0; k < problems[i].size(); ++k) {
      medians.back().push_back(problems[i][k].median);
      comparison.methods[k].medians.push_back(problems[i][k].sign * problems[i][k].median);
    }
    for (RankedPair& pair : comparison.pairs) count_wins(problems[i], options, pair);
  }
  if (medians.size() < 2) {
    throw InputError(
        fmt::format("ranks need two problems on which every method has a value of "
                    "{}, and there are {}",
                    options.measure.metric, medians.size()));
  }

  const FriedmanTest test = friedman(medians);
  comparison.chi_square = test.statistic;
  comparison.p = test.p;
  for (std::size_t k = 0; k < comparison.methods.size(); ++k) {
    comparison.methods[k].mean_rank = test.mean_ranks[k];
    for (const auto& ranks : test.ranks) comparison.methods[k].ranks.push_back(ranks[k]);
  }
  test_mean_ranks(comparison);
  return comparison;
}

}  // namespace evoterra::detail
