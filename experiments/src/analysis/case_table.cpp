#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/averages.hpp"
#include "analysis/table_layout.hpp"

namespace evoterra::detail {
namespace {

using Cells = std::vector<std::string>;

/// Builds the figures of each case, and keeps count of what the legend must mention.
class Tabulator {
 public:
  explicit Tabulator(const TableOptions& options) : options_(options) {}

  Cells headings() const {
    Cells cells{"runs", "failed", "missing", options_.for_programs ? "success_rate" : "success"};
    for (const Measure& measure : options_.measures) {
      const std::string& name = measure.metric;
      if (!options_.for_programs) {
        cells.push_back(name);
      } else if (options_.median) {
        cells.insert(cells.end(), {name + "_median", name + "_q1", name + "_q3"});
      } else {
        cells.insert(cells.end(), {name + "_mean", name + "_se"});
      }
    }
    return cells;
  }

  std::vector<TableCell> figures(const CaseRuns& runs) {
    failed_ += runs.failed();
    missing_ += runs.missing();
    misses_ += runs.misses();
    has_target_ = has_target_ || runs.has_target();
    std::vector<TableCell> cells{{std::to_string(runs.done().size())},
                                 {std::to_string(runs.failed())},
                                 {std::to_string(runs.missing())},
                                 {success(runs)}};
    for (const Measure& measure : options_.measures) {
      const std::vector<double> values = runs.values(measure);
      Cells texts;
      options_.median ? add_median(values, texts) : add_mean(values, texts);
      for (std::string& text : texts) cells.push_back({std::move(text)});
      if (options_.bold) cells.back().standing = standing(runs, measure);
    }
    return cells;
  }

  /// The places of the figures that tell a reader something. Programs get the same ones always.
  std::vector<std::size_t> worth_showing() const {
    const std::vector<bool> telling{!options_.pivot || failed_ + missing_ > 0, failed_ > 0,
                                    missing_ > 0, has_target_};
    std::vector<std::size_t> places;
    for (std::size_t i = 0, count = headings().size(); i < count; ++i) {
      if (options_.for_programs || i >= telling.size() || telling[i]) places.push_back(i);
    }
    return places;
  }

  std::string legend() const {
    std::string text =
        fmt::format("Each value is the {} of the runs that are done.",
                    options_.median ? "median [quartiles]" : "mean (standard error)");
    if (has_target_) text += " Success is the share of them that reached stop.fitness.";
    const auto cost = std::ranges::find_if(options_.measures, is_cost, &Measure::metric);
    if (misses_ > 0 && cost != options_.measures.end()) {
      text += fmt::format(" Runs that missed it ({}) count with {}.", misses_,
                          cost->misses_last ? "an infinite cost" : "the cost at which they ended");
    }
    if (infinite_ > 0) text += fmt::format(" Infinite values ({}) are left out.", infinite_);
    for (const Measure& measure : options_.measures) {
      if (!measure.at_evaluations) continue;
      text += fmt::format(" The fitness is that after {} evaluations.", *measure.at_evaluations);
    }
    return text;
  }

 private:
  std::string success(const CaseRuns& runs) const {
    const auto done = static_cast<double>(runs.done().size());
    if (!runs.has_target() || done == 0) return options_.for_programs ? "" : "-";
    const double rate = (done - static_cast<double>(runs.misses())) / done;
    return options_.for_programs ? exact(rate) : percentage(rate);
  }

  /// A mean leaves the worst runs out, so their share is judged first.
  std::optional<Standing> standing(const CaseRuns& runs, Measure measure) const {
    const Better better = what_is_better(measure.metric, runs.about(), options_.better);
    measure.misses_last = measure.up_to_target = true;
    std::vector<double> costs = runs.values(measure);
    for (double& cost : costs) cost = better == Better::higher ? -cost : cost;
    costs = sorted_sample(std::move(costs));
    if (better == Better::unknown || costs.empty()) return std::nullopt;
    if (options_.median) return Standing{{0, quantile(costs, 0.5)}, costs};
    const double worst_share = static_cast<double>(std::ranges::count(costs, worst_fitness)) /
                               static_cast<double>(costs.size());
    const double mean = mean_and_error(costs).mean;
    return Standing{{worst_share, std::isnan(mean) ? costs.front() : mean}, costs};
  }

  void add_mean(const std::vector<double>& values, Cells& cells) {
    infinite_ += std::ranges::count_if(values, [](double value) { return std::isinf(value); });
    const auto [mean, error] = mean_and_error(values);
    if (options_.for_programs) {
      cells.insert(cells.end(), {exact(mean), exact(error)});
    } else if (std::isnan(error)) {
      cells.push_back(rounded(mean, options_.digits + 2));
    } else {
      cells.push_back(rounded(mean, options_.digits) + " (" + rounded(error, 2) + ')');
    }
  }

  void add_median(const std::vector<double>& values, Cells& cells) const {
    const std::vector<double> sample = sorted_sample(values);
    const auto at = [&](double share) {
      const double value = quantile(sample, share);
      return options_.for_programs ? exact(value) : rounded(value, options_.digits);
    };
    if (options_.for_programs) {
      cells.insert(cells.end(), {at(0.5), at(0.25), at(0.75)});
    } else {
      cells.push_back(at(0.5) + (sample.size() > 1 ? " [" + at(0.25) + ", " + at(0.75) + ']' : ""));
    }
  }

  const TableOptions& options_;
  std::size_t failed_ = 0, missing_ = 0, misses_ = 0, infinite_ = 0;
  bool has_target_ = false;
};

}  // namespace

std::string swept_cell(const SweptValue& value, bool for_programs) {
  constexpr std::size_t longest = 200;
  const std::string& text = value.text;
  const bool is_json = text.starts_with('{') || text.starts_with('[');
  if (for_programs || !is_json || text.size() <= longest) return text;
  std::size_t end = longest;
  while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) --end;  // In UTF-8.
  return text.substr(0, end) + "...";
}

std::vector<Measure> usual_measures(const Results& results) {
  std::vector<Measure> measures;
  for (const std::string& name : metric_names(results)) {
    if (name != "evaluations") measures.push_back({name});
  }
  return measures;
}

std::vector<std::size_t> first_cases(const Results& results, std::size_t limit) {
  const SweepPlan& plan = results.plan();
  std::vector<std::size_t> cases;
  for (std::size_t number = 0; number < plan.case_count() && cases.size() < limit; ++number) {
    if (plan.stores_case(number)) cases.push_back(number);
  }
  return cases;
}

CaseTable case_table(const Results& results, const CaseSelection& selection,
                     const TableOptions& options) {
  Tabulator tabulator(options);
  TableBody body;
  for (const CaseGroup& group : selection.groups) {
    body.lines.push_back({body.lines.size(), "", tabulator.figures(CaseRuns(results, group))});
  }
  const std::vector<std::size_t> shown = tabulator.worth_showing();
  const auto keep_shown = [&](auto all) {
    decltype(all) kept;
    for (const std::size_t place : shown) kept.push_back(std::move(all[place]));
    return kept;
  };
  body.headings = keep_shown(tabulator.headings());
  for (TableLine& line : body.lines) line.cells = keep_shown(std::move(line.cells));
  body.legend = tabulator.legend();
  return laid_out(results, selection, options, std::move(body));
}

}  // namespace evoterra::detail
