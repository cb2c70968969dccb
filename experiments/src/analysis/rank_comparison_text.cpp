#include <fmt/core.h>

#include "analysis/case_pairs.hpp"
#include "analysis/json_writing.hpp"
#include "evoterra/experiments/detail/rank_comparison.hpp"
#include "evoterra/experiments/detail/text_table.hpp"

namespace evoterra::detail {
namespace {

std::string rank_verdict(const RankComparison& comparison, const RankedPair& pair) {
  if (!pair.better) return "the data do not tell";
  return comparison.methods[*pair.better].name + " is better";
}

std::string win_text(const WinCounts& counts) {
  return fmt::format("{}/{}/{}", counts.wins, counts.ties, counts.losses);
}

std::string rank_remarks(const RankComparison& comparison) {
  std::string text = fmt::format(
      "p compares the mean ranks, and p_holm has Holm's correction. Wins, ties and losses count "
      "the "
      "problems\non which a is better than b, by the two-sided {} test on their runs at the level "
      "{}.\n",
      comparison.options.paired ? "Wilcoxon signed-rank" : "Mann-Whitney",
      comparison.options.alpha);
  if (comparison.left_out.empty()) return text;
  return text + remark(fmt::format("Problems on which a method has no value ({}, such as {}) are "
                                   "left out.",
                                   comparison.left_out.size(), comparison.left_out.front()),
                       TableFormat::terminal);
}

}  // namespace

std::string rank_comparison_text(const RankComparison& comparison) {
  TextRows methods{{comparison.method_axes, "mean rank"}};
  for (const std::size_t place : comparison.order()) {
    const RankedMethod& method = comparison.methods[place];
    methods.push_back({method.name, fmt::format("{:.2f}", method.mean_rank)});
  }
  TextRows pairs{{"a", "b", "wins/ties/losses", "by medians", "p", "p_holm", "verdict"}};
  for (const RankedPair& pair : comparison.pairs) {
    pairs.push_back({comparison.methods[pair.a].name, comparison.methods[pair.b].name,
                     win_text(pair.by_test), win_text(pair.by_median), rounded(pair.p, 3),
                     rounded(pair.p_holm, 3), rank_verdict(comparison, pair)});
  }
  return fmt::format(
      "{}: ranks of the medians on {} problems ({}); 1 is the best\n\n{}\n"
      "Friedman's test: chi-square = {}, degrees of freedom = {}, p = {}\n\n{}\n{}",
      measure_text(comparison.options.measure), comparison.problems.size(), comparison.problem_axes,
      formatted(methods, TableFormat::terminal), rounded(comparison.chi_square, 4),
      comparison.methods.size() - 1, rounded(comparison.p, 3),
      formatted(pairs, TableFormat::terminal), rank_remarks(comparison));
}

std::string rank_comparison_json(const RankComparison& comparison) {
  const auto write_method = [](const RankedMethod& method) {
    return json_object({{"name", json_string(method.name)},
                        {"mean_rank", json_number(method.mean_rank)},
                        {"medians", json_list(method.medians, json_number<double>)},
                        {"ranks", json_list(method.ranks, json_number<double>)}});
  };
  const auto write_pair = [&](const RankedPair& pair) {
    return json_object({{"a", json_number(pair.a)},
                        {"b", json_number(pair.b)},
                        {"wins", json_number(pair.by_test.wins)},
                        {"ties", json_number(pair.by_test.ties)},
                        {"losses", json_number(pair.by_test.losses)},
                        {"median_wins", json_number(pair.by_median.wins)},
                        {"median_ties", json_number(pair.by_median.ties)},
                        {"median_losses", json_number(pair.by_median.losses)},
                        {"z", json_number(pair.z)},
                        {"p", json_number(pair.p)},
                        {"p_holm", json_number(pair.p_holm)},
                        {"better", pair.better ? json_number(*pair.better) : "null"},
                        {"verdict", json_string(rank_verdict(comparison, pair))}});
  };
  const ComparisonOptions& options = comparison.options;
  const std::optional<std::int64_t>& budget = options.measure.at_evaluations;
  return json_object({{"metric", json_string(options.measure.metric)},
                      {"at_evaluations", budget ? json_number(*budget) : "null"},
                      {"test", json_string(options.paired ? "wilcoxon" : "mann_whitney")},
                      {"problems", json_list(comparison.problems, json_string)},
                      {"left_out", json_list(comparison.left_out, json_string)},
                      {"methods", json_list(comparison.methods, write_method)},
                      {"friedman", json_object({{"statistic", json_number(comparison.chi_square)},
                                                {"p", json_number(comparison.p)}})},
                      {"pairs", json_list(comparison.pairs, write_pair)}}) +
         '\n';
}

}  // namespace evoterra::detail
