#include "evoterra/framework/constraints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "evoterra/framework/settings.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra {

double Constraints::violation(const Score& score) const {
  double sum = 0;
  // With NaN first, std::max returns it.
  for (const double value : score.constraints) sum += std::max(value, 0.0);
  for (const double value : score.equalities) sum += std::max(std::abs(value) - tolerance, 0.0);
  return std::isnan(sum) ? worst_fitness : sum;
}

void Constraints::declare(Settings& settings) {
  settings.choose("handling", handling, {"feasibility_first", "threshold"},
                  "Whether every violation counts, or only one above a threshold that shrinks");
  settings.add("tolerance", tolerance, at_least(0), "How far from 0 an equality may be");
  settings.add("until", until, above(0, 1),
               "The share of the budget after which the threshold is 0");
}

double detail::first_threshold(std::span<const Score> scores) {
  std::vector<double> violations;
  for (const Score& score : scores) {
    const double violation = ScoreOrder::key(score).violation;
    if (std::isfinite(violation)) violations.push_back(violation);
  }
  if (violations.empty()) return 0;
  const auto fifth = violations.begin() + std::ssize(violations) / 5;
  std::ranges::nth_element(violations, fifth);
  return *fifth;
}

double detail::shrunk_threshold(const Constraints& constraints, double first,
                                double share_of_budget) {
  const double left = std::max(0.0, 1 - share_of_budget / constraints.until);
  return first * left * left * left * left * left;
}

void detail::ConstraintCounts::join(const ConstraintCounts& other) {
  if (!is_known) *this = other;
  if (fit(other)) return;
  const bool in_equalities = constraints == other.constraints;
  throw InputError(fmt::format(
      "problem: the fitness gave {} \"{}\" for one genome and {} for another; give the same number "
      "in every answer, with 0 for one that does not apply",
      in_equalities ? equalities : constraints, in_equalities ? "equalities" : "constraints",
      in_equalities ? other.equalities : other.constraints));
}

void detail::note_feasibility(Score& score) {
  std::erase_if(score.metrics, [](const Metric& metric) {
    return metric.name == "feasible" || metric.name == "violation";
  });
  const bool is_known = score.violation > 0 || ScoreOrder::is_valid(score);
  score.metrics.insert(score.metrics.begin(),
                       {{"feasible", ScoreOrder::is_valid(score) ? 1.0 : 0.0},
                        {"violation", is_known ? score.violation : worst_fitness}});
}

}  // namespace evoterra
