#include "evoterra/experiments/detail/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/averages.hpp"
#include "analysis/case_pairs.hpp"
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
  Pairing(const Results& results, const CaseSelection& selection, const ComparisonOptions& options)
      : results_(results), selection_(selection) {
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
    throw InputError(selection_.groups.size() == 1
                         ? "the sweep has one case, and a comparison needs two"
                         : "no two cases differ in that axis alone");
  }

 private:
  void read_baseline(const std::string& text) {
    if (const std::size_t sign = text.find('='); sign != std::string::npos) {
      const std::size_t axis = find_axis(results_.plan(), text.substr(0, sign));
      if (axis_.value_or(axis) != axis) {
        throw InputError("--baseline and --within name different axes");
      }
      axis_ = axis;
    }
    for (const std::size_t group : baseline_groups(results_, selection_, text)) {
      baselines_.insert(selection_.groups[group].front());
    }
  }

  /// Cases that agree in all but the axis; without an axis, all of them.
  std::vector<std::vector<std::size_t>> groups() const {
    std::vector<std::vector<std::size_t>> all;
    std::map<std::vector<std::string>, std::size_t> group_of;
    auto fixed = axis_ ? other_axes(results_, *axis_) : std::vector<std::size_t>{};
    std::erase_if(fixed, [&](std::size_t axis) { return selection_.pooled.contains(axis); });
    for (const CaseGroup& cases : selection_.groups) {
      const std::size_t number = cases.front();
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
  const CaseSelection& selection_;
  std::optional<std::size_t> axis_;
  std::set<std::size_t> baselines_;
};

std::string case_name(const SweepPlan& plan, const CaseRow& row,
                      const std::vector<std::size_t>& axes) {
  std::string name;
  for (const std::size_t axis : axes) {
    name +=
        (name.empty() ? "" : ", ") + plan.swept_keys[axis].key + '=' + swept_cell(row.values[axis]);
  }
  return name;
}

ComparedCase read_case(const Results& results, const CaseGroup& group,
                       const std::vector<std::size_t>& axes, const ComparisonOptions& options) {
  const CaseRuns runs(results, group);
  const std::vector<double> values = runs.values(options.measure);
  const std::vector<double> sample = sorted_sample(values);
  return {.name = case_name(results.plan(), runs.about(), axes),
          .values = values,
          .count = sample.size(),
          .failed = runs.failed(),
          .missing = runs.missing(),
          .misses = is_cost(options.measure.metric) ? runs.misses() : 0,
          .median = quantile(sample, 0.5),
          .better = what_is_better(options.measure.metric, runs.about(), options.better)};
}

}  // namespace

std::set<std::size_t> baseline_groups(const Results& results, const CaseSelection& selection,
                                      const std::string& baseline) {
  const std::size_t count = results.plan().case_count();
  const std::size_t number = number_in<std::size_t>(baseline).value_or(count);
  const bool is_setting = baseline.find('=') != std::string::npos;
  if (!is_setting && number >= count) {
    throw InputError(fmt::format(
        "--baseline: there is no case \"{}\"; give a number from 0 to {}, or AXIS=VALUE", baseline,
        count - 1));
  }
  const auto cases = is_setting ? cases_with(results, "--baseline", baseline) : std::set{number};
  const auto is_named = [&](std::size_t one) { return cases.contains(one); };
  std::set<std::size_t> groups;
  for (std::size_t group = 0; group < selection.groups.size(); ++group) {
    if (std::ranges::any_of(selection.groups[group], is_named)) groups.insert(group);
  }
  if (groups.empty()) throw InputError("--where leaves out the cases that --baseline names");
  return groups;
}

double test_pair(std::span<const double> first, std::span<const double> second, bool paired,
                 ComparedPair& pair) {
  if (paired && first.size() != second.size()) {
    throw InputError("--paired needs cases that --pool has given the same number of runs");
  }
  std::vector<double> a, b;
  for (std::size_t run = 0; run < std::max(first.size(), second.size()); ++run) {
    const double x = run < first.size() ? first[run] : no_value;
    const double y = run < second.size() ? second[run] : no_value;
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

Comparison compare_cases(const Results& results, const ComparisonOptions& options) {
  require_measure(results, options.measure);
  const CaseSelection selection = select_cases(results, options.cases);
  Comparison comparison{options, {}, Pairing(results, selection, options).pairs()};
  std::map<std::size_t, ComparedCase>& cases = comparison.cases;
  std::vector<std::size_t> axes = shown_axes(results);
  std::erase_if(axes, [&](std::size_t axis) { return selection.pooled.contains(axis); });
  std::vector<double> p_values, leans;
  for (ComparedPair& pair : comparison.pairs) {
    for (const std::size_t number : {pair.a, pair.b}) {
      if (cases.contains(number)) continue;
      const auto group = std::ranges::lower_bound(selection.groups, CaseGroup{number});
      cases[number] = read_case(results, *group, axes, options);
    }
    const double lean = test_pair(cases[pair.a].values, cases[pair.b].values, options.paired, pair);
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
