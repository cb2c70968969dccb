#include "sweeps/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace evoterra::cli {
namespace {

/// Welford's running mean and variance, of the finite values.
class RunningMean {
 public:
  void add(double value) {
    if (!std::isfinite(value)) return;
    const double step = value - mean_;
    mean_ += step / ++count_;
    squares_ += step * (value - mean_);
  }

  std::string text() const {
    if (count_ == 0) return "-";
    if (count_ == 1) return rounded(mean_, 6);
    const double error = std::sqrt(squares_ / (count_ - 1) / count_);
    return fmt::format("{} ({})", rounded(mean_, 4), rounded(error, 2));
  }

 private:
  /// Counts keep all their digits.
  static std::string rounded(double value, int digits) {
    const std::string text = fmt::format("{:.{}g}", value, digits);
    const bool is_count = text.find("e+") != std::string::npos && std::abs(value) < 1e12;
    return is_count ? fmt::format("{:.0f}", value) : text;
  }

  double count_ = 0, mean_ = 0, squares_ = 0;
};

std::size_t letters_in(const std::string& utf8) {
  return std::ranges::count_if(utf8, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

}  // namespace

std::string aligned(const TextRows& rows) {
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], letters_in(row[i]));
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      for (const unsigned char byte : row[i]) text += byte < ' ' ? ' ' : static_cast<char>(byte);
      if (i + 1 < row.size()) text.append(widths[i] - letters_in(row[i]) + 2, ' ');
    }
    text += '\n';
  }
  return text;
}

TextRows case_cells(const detail::Results& results) {
  TextRows rows{{"case"}};
  for (const detail::SweptKey& swept : results.plan().swept_keys) rows[0].push_back(swept.key);
  for (std::size_t i = 0; i < std::min(results.plan().case_count(), max_cases_shown); ++i) {
    rows.push_back({std::to_string(i)});
    for (const detail::SweptValue& value : results.case_row(i).values) {
      rows.back().push_back(value.text);
    }
  }
  return rows;
}

std::string cases_not_shown(const detail::Results& results) {
  const std::size_t cases = results.plan().case_count();
  return cases > max_cases_shown ? fmt::format("and {} more cases\n", cases - max_cases_shown) : "";
}

std::string summary_by_case(const detail::Results& results) {
  const std::set<std::string>& metrics = results.columns().metrics;
  TextRows rows = case_cells(results);
  rows[0].insert(rows[0].end(), {"runs", "best_fitness", "generations", "seconds"});
  rows[0].insert(rows[0].end(), metrics.begin(), metrics.end());

  const std::size_t repeats = results.plan().repeats;
  for (std::size_t number = 0; number + 1 < rows.size(); ++number) {
    std::vector<RunningMean> means(3 + metrics.size());
    std::size_t done = 0;
    for (std::size_t run = number * repeats; run < (number + 1) * repeats; ++run) {
      if (results.state(run) != detail::RunState::done) continue;
      const detail::RunRow row = results.row(run);
      auto mean = means.begin();
      mean++->add(row.best_fitness);
      mean++->add(static_cast<double>(row.generations));
      mean++->add(row.seconds);
      for (const std::string& name : metrics) mean++->add(row.metric(name));
      ++done;
    }
    rows[number + 1].push_back(std::to_string(done));
    for (const RunningMean& mean : means) rows[number + 1].push_back(mean.text());
  }
  return aligned(rows) + cases_not_shown(results) +
         (repeats > 1 ? "Each value is the mean (standard error) of the runs that are done.\n"
                      : "");
}

std::string runs_in_state(const detail::Results& results, detail::RunState state) {
  constexpr std::size_t max_stretches = 20;
  const auto is_wanted = [&](std::size_t run) {
    return run < results.plan().run_count() && results.plan().owns(run) &&
           results.state(run) == state;
  };
  std::string text;
  for (std::size_t run = 0, stretches = 0; run < results.plan().run_count(); ++run) {
    if (!is_wanted(run)) continue;
    if (++stretches > max_stretches) return text + ", ...";
    text += fmt::format("{}{}", text.empty() ? "" : ", ", run);
    const std::size_t first = run;
    while (is_wanted(run + 1)) ++run;
    if (run > first) text += fmt::format("-{}", run);
  }
  return text;
}

}  // namespace evoterra::cli
