#include <fmt/core.h>

#include <cmath>

#include "analysis/case_pairs.hpp"
#include "analysis/json_writing.hpp"
#include "evoterra/experiments/detail/comparison.hpp"
#include "evoterra/experiments/detail/text_table.hpp"

namespace evoterra::detail {
namespace {

/// By the bounds of Vargha and Delaney.
std::string_view effect_size(double a12) {
  const double share = std::max(a12, 1 - a12);
  if (share < 0.56) return "negligible";
  if (share < 0.64) return "small";
  return share < 0.71 ? "medium" : "large";
}

std::string verdict(const ComparedPair& pair) {
  if (std::isnan(pair.p)) return "there are no runs to compare";
  if (!pair.higher) return "the data do not tell";
  const std::size_t named = pair.better.value_or(*pair.higher);
  return fmt::format("case {} is {} than case {} ({} effect)", named,
                     pair.better ? "better" : "higher", named == pair.a ? pair.b : pair.a,
                     effect_size(pair.a12));
}

std::string left_aside(const ComparedCase& one) {
  std::string text;
  const auto mention = [&](std::size_t count, std::string_view what) {
    if (count > 0) text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, what);
  };
  mention(one.misses, "missed the target (ranked last)");
  mention(one.failed, "failed");
  mention(one.missing, "missing");
  mention(one.values.size() - one.count - one.failed - one.missing, "without a value");
  return text;
}

std::string conclusion(const Comparison& comparison) {
  std::size_t tested = 0, decided = 0;
  std::map<std::size_t, std::size_t> wins;
  for (const ComparedPair& pair : comparison.pairs) {
    if (!std::isnan(pair.p)) ++tested;
    if (pair.higher) ++decided;
    if (pair.better) ++wins[*pair.better];
  }
  const double alpha = comparison.options.alpha;
  if (tested == 0) return "Nothing was tested, since no pair of cases has values on both sides.\n";
  if (decided == 0) {
    return fmt::format(
        "At the level {}, the data do not tell any two cases apart. That does not show that they "
        "are equal.\n",
        alpha);
  }
  std::string text = fmt::format("At the level {}, the data show a difference in {} of {} pairs.",
                                 alpha, decided, tested);
  for (const auto& [number, count] : wins) {
    if (count + 1 < comparison.cases.size()) continue;
    text += fmt::format(" Case {} ({}) is the best of those compared.", number,
                        comparison.cases.at(number).name);
  }
  return text + (wins.empty() ? " --better says whether lower or higher is better.\n" : "\n");
}

}  // namespace

std::string measure_text(const Measure& measure) {
  if (!measure.at_evaluations) return measure.metric;
  return fmt::format("{} after {} evaluations", measure.metric, *measure.at_evaluations);
}

std::string comparison_text(const Comparison& comparison) {
  const bool paired = comparison.options.paired;
  TextRows cases{{"case", "settings", "runs", "median", ""}};
  for (const auto& [number, one] : comparison.cases) {
    cases.push_back({std::to_string(number), one.name, std::to_string(one.count),
                     rounded(one.median, 4), left_aside(one)});
  }
  TextRows pairs{{"a", "b", paired ? "W" : "U", "p", "p_holm", "A12", "verdict"}};
  for (const ComparedPair& pair : comparison.pairs) {
    pairs.push_back({std::to_string(pair.a), std::to_string(pair.b),
                     rounded(paired ? pair.w : pair.u, 12), rounded(pair.p, 3),
                     rounded(pair.p_holm, 3), rounded(pair.a12, 2), verdict(pair)});
  }
  return fmt::format("{}: two-sided {} test, with Holm's correction\n\n{}\n{}\n{}",
                     measure_text(comparison.options.measure),
                     paired ? "Wilcoxon signed-rank" : "Mann-Whitney U",
                     formatted(cases, TableFormat::terminal),
                     formatted(pairs, TableFormat::terminal), conclusion(comparison));
}

std::string comparison_json(const Comparison& comparison) {
  const auto optional = [](const auto& number) { return number ? json_number(*number) : "null"; };
  const auto write_pair = [&](const ComparedPair& pair) {
    return json_object({{"a", json_number(pair.a)},
                        {"b", json_number(pair.b)},
                        {"u", json_number(pair.u)},
                        {"p", json_number(pair.p)},
                        {"p_holm", json_number(pair.p_holm)},
                        {"a12", json_number(pair.a12)},
                        {"w", json_number(pair.w)},
                        {"better", optional(pair.better)},
                        {"verdict", json_string(verdict(pair))}});
  };
  const auto write_case = [](const auto& numbered) {
    const ComparedCase& one = numbered.second;
    return json_object({{"case", json_number(numbered.first)},
                        {"name", json_string(one.name)},
                        {"runs", json_number(one.count)},
                        {"failed", json_number(one.failed)},
                        {"missing", json_number(one.missing)},
                        {"missed_target", json_number(one.misses)},
                        {"median", json_number(one.median)}});
  };
  const ComparisonOptions& options = comparison.options;
  return json_object({{"metric", json_string(options.measure.metric)},
                      {"pairs", json_list(comparison.pairs, write_pair)},
                      {"test", json_string(options.paired ? "wilcoxon" : "mann_whitney")},
                      {"at_evaluations", optional(options.measure.at_evaluations)},
                      {"cases", json_list(comparison.cases, write_case)}}) +
         '\n';
}

}  // namespace evoterra::detail
