#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "analysis/averages.hpp"
#include "evoterra/experiments/detail/axes.hpp"
#include "evoterra/experiments/detail/tables.hpp"
#include "storage/hdf5/layout.hpp"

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

  Cells figures(const CaseRuns& runs) {
    failed_ += runs.failed();
    missing_ += runs.missing();
    misses_ += runs.misses();
    has_target_ = has_target_ || runs.has_target();
    Cells cells{std::to_string(runs.done().size()), std::to_string(runs.failed()),
                std::to_string(runs.missing()), success(runs)};
    for (const Measure& measure : options_.measures) {
      const std::vector<double> values = runs.values(measure);
      options_.median ? add_median(values, cells) : add_mean(values, cells);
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
    if (options_.for_programs) return exact(rate);
    return rounded(rate < 1 ? std::min(100 * rate, 99.9) : 100, 3) + '%';  // 100% means all.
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

/// `rows` have the case's number, then `keys` swept values, then the figures.
TextRows pivoted(const TextRows& rows, std::size_t keys, std::size_t axis,
                 const std::vector<std::size_t>& others) {
  const auto other_keys = [&](const Cells& row) {
    Cells cells;
    for (const std::size_t key : others) cells.push_back(row[1 + key]);
    return cells;
  };
  std::map<std::string, std::size_t> column_of;
  for (std::size_t i = 1; i < rows.size(); ++i)
    column_of.emplace(rows[i][1 + axis], column_of.size());

  const std::size_t first = 1 + keys, figures = rows.front().size() - first;
  TextRows wide;
  const auto add_row = [&](const Cells& row) {
    wide.push_back(other_keys(row));
    wide.back().resize(others.size() + figures * column_of.size());
  };
  const auto place = [&](std::size_t figure, const std::string& value) {
    return others.size() + figure * column_of.size() + column_of.at(value);
  };
  add_row(rows.front());
  for (const auto& column : column_of) {
    for (std::size_t i = 0; i < figures; ++i) {
      wide[0][place(i, column.first)] = rows[0][first + i] + " (" + column.first + ')';
    }
  }

  // Cases that agree in every swept value, as random ones may, get rows of their own.
  std::map<std::pair<Cells, std::string>, std::size_t> seen;
  std::map<std::pair<Cells, std::size_t>, std::size_t> row_of;
  for (const Cells& row : std::span(rows).subspan(1)) {
    const std::size_t twin = seen[{other_keys(row), row[1 + axis]}]++;
    const auto [found, is_new] = row_of.emplace(std::pair{other_keys(row), twin}, wide.size());
    if (is_new) add_row(row);
    for (std::size_t i = 0; i < figures; ++i) {
      wide[found->second][place(i, row[1 + axis])] = row[first + i];
    }
  }
  return wide;
}

/// The axes that name the rows of a pivoted table.
std::vector<std::size_t> row_axes(const Results& results, const TableOptions& options,
                                  std::size_t pivot) {
  std::vector<std::size_t> axes = other_axes(results, pivot);
  const auto is_label = [&](std::size_t k) { return results.plan().swept_keys[k].key == "label"; };
  if (std::ranges::none_of(axes, is_label)) return axes;
  const std::vector<std::size_t> shown = shown_axes(results, options.for_programs);
  std::erase_if(axes, [&](std::size_t k) { return !std::ranges::binary_search(shown, k); });
  return axes;
}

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

CaseTable case_table(const Results& results, std::span<const std::size_t> cases,
                     const TableOptions& options) {
  const std::vector<SweptKey>& keys = results.plan().swept_keys;
  Tabulator tabulator(options);
  TextRows rows{{"case"}}, figures{tabulator.headings()};
  // A pivot finds its rows and columns by the whole values of all axes.
  std::vector<std::size_t> axes(keys.size());
  std::iota(axes.begin(), axes.end(), 0);
  if (!options.pivot) axes = shown_axes(results, options.for_programs);
  const bool whole = options.for_programs || options.pivot.has_value();
  const NamedColumns named = name_columns(keys, {});
  for (const std::size_t axis : axes) rows[0].push_back(named.swept[axis].name);
  for (const std::size_t number : cases) {
    const CaseRuns runs(results, number);
    rows.push_back({std::to_string(number)});
    for (const std::size_t axis : axes) {
      rows.back().push_back(swept_cell(runs.about().values[axis], whole));
    }
    figures.push_back(tabulator.figures(runs));
  }
  for (const std::size_t place : tabulator.worth_showing()) {
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i].push_back(std::move(figures[i][place]));
  }
  if (!options.pivot) return {std::move(rows), tabulator.legend()};
  return {pivoted(rows, keys.size(), *options.pivot, row_axes(results, options, *options.pivot)),
          fmt::format("{} A heading gives {} in brackets.", tabulator.legend(),
                      keys[*options.pivot].key)};
}

}  // namespace evoterra::detail
