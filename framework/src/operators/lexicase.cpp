#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "evoterra/framework/operators/selection.hpp"
#include "evoterra/framework/settings.hpp"
#include "evoterra/framework/settings/score_shape.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra {
namespace {

/// Individuals with equal errors. No case tells them apart, so they compete as one.
using Equals = std::vector<std::size_t>;

/// The finite ones with no violation that counts.
std::vector<std::size_t> contenders_of(std::span<const Score> scores) {
  std::vector<std::size_t> finite;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (ScoreOrder::key(scores[i]).violation > 0) continue;
    finite.push_back(i);
    const std::size_t cases = scores[i].errors.size();
    const std::size_t expected = scores[finite[0]].errors.size();
    if (cases == 0) {
      throw InputError(
          "the problem gave a fitness without errors by case, which lexicase selection needs; give "
          "a list of errors with each fitness, or choose another algorithm.selection");
    }
    if (cases != expected) {
      throw InputError(fmt::format(
          "the problem gave one genome {} errors and another {}; give all the same cases", expected,
          cases));
    }
  }
  return finite;
}

std::vector<Equals> grouped_by_errors(std::span<const Score> scores, std::vector<std::size_t> all) {
  std::ranges::stable_sort(
      all, [&](std::size_t a, std::size_t b) { return scores[a].errors < scores[b].errors; });
  std::vector<Equals> groups;
  for (const std::size_t i : all) {
    if (groups.empty() || scores[groups.back()[0]].errors != scores[i].errors)
      groups.emplace_back();
    groups.back().push_back(i);
  }
  return groups;
}

double median_of(std::vector<double>& values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::ranges::nth_element(values, middle);
  if (values.size() % 2 == 1) return *middle;
  return *middle / 2 + *std::max_element(values.begin(), middle) / 2;
}

double median_deviation(std::span<const Score> scores, std::span<const std::size_t> contenders,
                        std::size_t test) {
  std::vector<double> errors;
  errors.reserve(contenders.size());
  for (const std::size_t i : contenders) {
    if (std::isfinite(scores[i].errors[test])) errors.push_back(scores[i].errors[test]);
  }
  if (errors.empty()) return 0;
  const double median = median_of(errors);
  for (double& error : errors) error = std::abs(error - median);
  return median_of(errors);
}

}  // namespace

Chooser Lexicase::among(std::span<const Score> scores) const {
  const std::vector<std::size_t> contenders = contenders_of(scores);
  if (contenders.empty() && std::ranges::all_of(scores, ScoreOrder::is_feasible)) {
    return any_of(scores.size());
  }
  if (contenders.empty()) {
    return [scores](Random& random) { return Tournament{}(scores, random); };
  }
  std::vector<double> margins(scores[contenders[0]].errors.size());
  for (std::size_t test = 0; test < margins.size(); ++test) {
    margins[test] = epsilon ? *epsilon : median_deviation(scores, contenders, test);
  }

  return [scores, margins = std::move(margins),
          groups = grouped_by_errors(scores, contenders)](Random& random) {
    std::vector<const Equals*> left;
    left.reserve(groups.size());
    for (const Equals& group : groups) left.push_back(&group);
    std::vector<std::size_t> tests(margins.size());
    std::iota(tests.begin(), tests.end(), 0);
    while (left.size() > 1 && !tests.empty()) {
      std::swap(tests[random.below(tests.size())], tests.back());
      const std::size_t test = tests.back();
      tests.pop_back();
      const auto error = [&](const Equals* group) { return scores[group->front()].errors[test]; };
      const double limit = error(std::ranges::min(left, {}, error)) + margins[test];
      std::erase_if(left, [&](const Equals* group) { return error(group) > limit; });
    }
    Equals winners;
    for (const Equals* group : left) winners.insert(winners.end(), group->begin(), group->end());
    return winners[random.below(winners.size())];
  };
}

void Lexicase::declare(Settings& settings) {
  const std::optional<ScoreShape> shape = score_shape(settings, {.errors = true});
  settings.check(
      !shape || shape->errors, "type",
      "\"lexicase\" needs a problem with errors by case, but this one, as it is set, has "
      "none; give it errors, or choose another selection");
  settings.add("epsilon", epsilon, at_least(0),
               "How far an error may be from the best; null for the case's median deviation");
}

}  // namespace evoterra
