#include "evoterra/experiments/detail/comparison.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/averages.hpp"
#include "analysis/rank_tests.hpp"
#include "evoterra/experiments/detail/axes.hpp"
#include "evoterra/experiments/detail/tables.hpp"
#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t max_pairs = 1'000'000;

/// Which cases are set against which.
class Pairing {
 public:
  Pairing(const Results& results, const ComparisonOptions& options) : results_(results) {
    if (options.within) axis_ = find_axis(results.plan(), *options.within);
    if (options.baseline) read_baseline(*options.baseline);
  }

  std::vector<ComparedPair> pairs() const {
    std::vector<ComparedPair> all;
    for (const std::vector<std::size_t>& group : groups()) {
      for (const std::size_t a : group) {
        if (!baselines_.empty() && !baselines_.contains(a)) continue;
        for (const std::size_t b : group) {
          if (baselines_.empty() ? a < b : !baselines_.contains(b)) all.push_back({a, b});
        }
        if (all.size() <= max_pairs) continue;
        throw InputError(fmt::format(
            "there are more than {} pairs of cases; choose some by --baseline or --within",
            max_pairs));
      }
    }
    if (!all.empty()) return all;
    throw InputError(results_.plan().case_count() == 1
                         ? "the sweep has one case, and a comparison needs two"
                         : "no two cases differ in that axis alone");
  }

 private:
  void read_baseline(const std::string& text) {
    const std::size_t count = results_.plan().case_count(), sign = text.find('=');
    if (sign == std::string::npos) {
      const auto number = number_in<std::size_t>(text);
      if (!number || *number >= count) {
        throw InputError(fmt::format(
            "--baseline: there is no case \"{}\"; give a number from 0 to {}, or AXIS=VALUE", text,
            count - 1));
      }
      baselines_.insert(*number);
      return;
    }
    const std::size_t axis = find_axis(results_.plan(), text.substr(0, sign));
    if (axis_.value_or(axis) != axis) {
      throw InputError("--baseline and --within name different axes");
    }
    axis_ = axis;
    const std::string value = text.substr(sign + 1);
    const auto choose = [&](auto matches) {
      for (std::size_t number = 0; number < count; ++number) {
        if (matches(results_.case_row(number).values[axis].text)) baselines_.insert(number);
      }
    };
    choose([&](const std::string& own) { return own == value; });
    // The experiment file may have spelt 0.7 as 0.70, or 1 as 1.0.
    if (const auto number = number_in<double>(value); number && baselines_.empty()) {
      choose([&](const std::string& own) { return number_in<double>(own) == number; });
    }
    if (!baselines_.empty()) return;
    throw InputError(fmt::format(R"(--baseline: no case has {}; give a value such as "{}")", text,
                                 results_.case_row(0).values[axis].text));
  }

  /// Cases that agree in all but the axis; without an axis, all of them.
  std::vector<std::vector<std::size_t>> groups() const {
    std::vector<std::vector<std::size_t>> all;
    std::map<std::vector<std::string>, std::size_t> group_of;
    const auto fixed = axis_ ? other_axes(results_, *axis_) : std::vector<std::size_t>{};
    for (std::size_t number = 0; number < results_.plan().case_count(); ++number) {
      const CaseRow row = results_.case_row(number);
      std::vector<std::string> others(fixed.size());
      for (std::size_t i = 0; i < fixed.size(); ++i) others[i] = row.values[fixed[i]].text;
      const auto [found, is_new] = group_of.emplace(others, all.size());
      if (is_new) all.emplace_back();
      all[found->second].push_back(number);
    }
    return all;
  }

  const Results& results_;
  std::optional<std::size_t> axis_;
  std::set<std::size_t> baselines_;
};

Better what_is_better(const ComparisonOptions& options, const CaseRow& row) {
  const std::string& metric = options.measure.metric;
  if (options.better != Better::unknown) return options.better;
  if (metric == "best_fitness") return row.maximize ? Better::higher : Better::lower;
  if (metric == "hypervolume" || metric == "coverage" || metric == "qd_score") {
    return Better::higher;
  }
  return is_cost(metric) ? Better::lower : Better::unknown;
}

std::string case_name(const SweepPlan& plan, const CaseRow& row,
                      const std::vector<std::size_t>& axes) {
  std::string name;
  for (const std::size_t axis : axes) {
    name +=
        (name.empty() ? "" : ", ") + plan.swept_keys[axis].key + '=' + swept_cell(row.values[axis]);
  }
  return name;
}

ComparedCase read_case(const Results& results, std::size_t number,
                       const std::vector<std::size_t>& axes, const ComparisonOptions& options) {
  const CaseRuns runs(results, number);
  const std::vector<double> values = runs.values(options.measure);
  const std::vector<double> sample = sorted_sample(values);
  return {.name = case_name(results.plan(), runs.about(), axes),
          .values = values,
          .count = sample.size(),
          .failed = runs.failed(),
          .missing = runs.missing(),
          .misses = is_cost(options.measure.metric) ? runs.misses() : 0,
          .median = quantile(sample, 0.5),
          .better = what_is_better(options, runs.about())};
}

/// Fills in the figures of one pair, and returns the lean of its test.
double test_pair(const ComparedCase& first, const ComparedCase& second, bool paired,
                 ComparedPair& pair) {
  std::vector<double> a, b;
  for (std::size_t repeat = 0; repeat < first.values.size(); ++repeat) {
    const double x = first.values[repeat], y = second.values[repeat];
    if (paired && (std::isnan(x) || std::isnan(y))) continue;
    if (!std::isnan(x)) a.push_back(x);
    if (!std::isnan(y)) b.push_back(y);
  }
  if (a.empty() || b.empty()) return 0;
  RankTest test = mann_whitney(a, b);
  pair.u = test.statistic;
  pair.a12 = pair.u / static_cast<double>(a.size() * b.size());
  if (paired) {
    test = wilcoxon(a, b);
    pair.w = test.statistic;
  }
  pair.p = test.p;
  return test.lean;
}

}  // namespace

Comparison compare_cases(const Results& results, const ComparisonOptions& options) {
  require_metric(results, options.measure.metric);
  if (options.measure.at_evaluations && options.measure.metric != "best_fitness") {
    throw InputError("--at-evaluations applies to best_fitness alone");
  }
  Comparison comparison{options, {}, Pairing(results, options).pairs()};
  std::map<std::size_t, ComparedCase>& cases = comparison.cases;
  const std::vector<std::size_t> axes = shown_axes(results);
  std::vector<double> p_values, leans;
  for (ComparedPair& pair : comparison.pairs) {
    for (const std::size_t number : {pair.a, pair.b}) {
      if (!cases.contains(number)) cases[number] = read_case(results, number, axes, options);
    }
    const double lean = test_pair(cases[pair.a], cases[pair.b], options.paired, pair);
    if (std::isnan(pair.p)) continue;
    p_values.push_back(pair.p);
    leans.push_back(lean);
  }

  const std::vector<double> corrected = holm(p_values);
  std::size_t tested = 0;
  for (ComparedPair& pair : comparison.pairs) {
    if (std::isnan(pair.p)) continue;
    pair.p_holm = corrected[tested];
    const bool a_is_higher = leans[tested++] > 0;
    if (pair.p_holm >= options.alpha) continue;
    pair.higher = a_is_higher ? pair.a : pair.b;
    const Better better = cases[pair.a].better;
    if (better == Better::unknown || better != cases[pair.b].better) continue;
    pair.better = a_is_higher == (better == Better::higher) ? pair.a : pair.b;
  }
  return comparison;
}

}  // namespace evoterra::detail
