#include "symbolic_regression/refiner.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "evoterra/gp/detail/simplify.hpp"

namespace evoterra::fitness {

Refiner::Refiner(const gp::Space& space, const csv::Table& table, std::span<const std::size_t> rows,
                 Precision precision, std::vector<gp::detail::Interval> ranges,
                 RefinerSettings settings)
    : settings_(settings),
      limits_(space.limits),
      operations_(space),
      ranges_(std::move(ranges)),
      sample_(*space.primitives, table, rows, precision),
      is_float32_(precision == Precision::float32) {
  // The first part allows for a formula that magnifies rounding, the second for a large offset.
  const double of_spread = is_float32_ ? 1e-6 : 1e-10;
  const double of_mean = (is_float32_ ? 1e-7 : 1e-15) * sample_.mean();
  rounding_error_ = of_spread * of_spread * sample_.variance() + of_mean * of_mean;

  if (settings.fit_constants == 0) return;
  std::vector<std::vector<double>> columns;
  columns.reserve(table.inputs.size());
  for (const csv::Column& column : table.inputs) columns.push_back(values_in_rows(column, rows));
  fitter_.emplace(operations_, std::vector<std::span<const double>>(columns.begin(), columns.end()),
                  sample_.targets(), settings.linear_scaling);
}

Refiner::Refined Refiner::refined(const gp::Program& program, bool with_errors) const {
  if (!fitter_) return unfitted(program, with_errors);
  constexpr double least_gain = 2e-3;
  std::optional<Refined> result =
      fitted(program, {settings_.fit_constants, least_gain, rounding_error_});
  if (!result) return unfitted(program, with_errors);
  if ((with_errors || is_float32_) && result->score.fitness < worst_fitness) {
    result->score = score_of(result->program, with_errors);
  }
  return std::move(*result);
}

Refiner::Refined Refiner::polished(const gp::Program& program) const {
  Refined best = unfitted(program, false);
  if (!fitter_) return best;
  // A long fit may run into a pole, or past the limit on size, where a short one does not.
  for (const int steps : {50, settings_.fit_constants}) {
    const std::optional<Refined> result = fitted(best.program, {steps, 1e-9, 0});
    if (!result) continue;
    best.passes += result->passes;
    if (!(result->score.fitness < worst_fitness)) continue;
    const Score score = score_of(result->program, false);
    if (best.score < score) continue;
    best = {result->program, score, best.passes};
    break;
  }
  if (best.score.fitness < rounding_error_) round_constants(best);
  return best;
}

gp::detail::Bounds Refiner::bounds_of(const gp::Program& program) const {
  return gp::detail::bounds_of(program, ranges_, operations_);
}

bool Refiner::is_rejected(const gp::Program& program, const gp::detail::Bounds& bounds) const {
  if (!settings_.reject_poles) return false;
  // A wave that the rows cannot resolve only memorises them.
  constexpr double fewest_rows_per_period = 4;
  const double widest_angle =
      2 * std::numbers::pi * static_cast<double>(sample_.targets().size()) / fewest_rows_per_period;
  for (std::size_t at = 0; at < program.size(); ++at) {
    const gp::detail::Operation operation = operations_.of(program[at]);
    if (operation != gp::detail::Operation::sin && operation != gp::detail::Operation::cos)
      continue;
    const double angle = bounds.nodes[at + 1].high - bounds.nodes[at + 1].low;
    if (std::isfinite(angle) && angle > widest_angle) return true;
  }
  return bounds.has_pole;
}

Refiner::Refined Refiner::unfitted(const gp::Program& program, bool with_errors) const {
  Refined result{program};
  if (settings_.simplify || fitter_) {
    auto shorter = rewritten(program, bounds_of(program), operations_, gp::detail::Form::shortest,
                             settings_.linear_scaling);
    if (shorter && shorter->size() <= program.size() &&
        gp::depth(*shorter) <= std::max(limits_.depth, gp::depth(program))) {
      result.program = std::move(*shorter);
    }
  }
  if (!settings_.reject_poles || !is_rejected(result.program, bounds_of(result.program))) {
    result.score = score_of(result.program, with_errors);
  }
  return result;
}

/// Empty if the program has too many constants. One that its weights would take beyond the limits
/// stays unfitted.
std::optional<Refiner::Refined> Refiner::fitted(const gp::Program& program,
                                                const Effort& effort) const {
  const bool scaled = settings_.linear_scaling;
  gp::detail::Bounds bounds = bounds_of(program);
  if (is_rejected(program, bounds)) return Refined{program};
  std::optional<gp::Program> form =
      rewritten(program, bounds, operations_, gp::detail::Form::weighted, scaled);
  if (!form ||
      std::cmp_greater(std::ranges::count(*form, gp::Node::Kind::constant, &gp::Node::kind),
                       gp::detail::ConstantFitter::max_constants)) {
    return std::nullopt;
  }
  const auto [error, passes] = fitter_->fit(*form, effort);
  if (!(error < worst_fitness)) return Refined{program, {}, passes};
  bounds = bounds_of(*form);
  if (is_rejected(*form, bounds)) return Refined{program, {}, passes};

  form = rewritten(*form, bounds, operations_, gp::detail::Form::shortest, scaled);
  if (!form || (!within(*form, limits_) && within(program, limits_))) {
    Refined plain = unfitted(program, false);
    plain.passes = passes;
    return plain;
  }
  Score score = with_ties({.fitness = error}, *form);
  return Refined{std::move(*form), std::move(score), passes};
}

Score Refiner::with_ties(Score score, const gp::Program& program) const {
  const auto size = static_cast<double>(program.size());
  if (score.fitness < rounding_error_) score.fitness = rounding_error_ * size / (size + 1);
  return score;
}

Score Refiner::score_of(const gp::Program& program, bool with_errors) const {
  return with_ties(sample_.fit(program, settings_.linear_scaling, with_errors).score, program);
}

void Refiner::round_constants(Refined& exact) const {
  // Only the weighted form shows the weight of the first term of a sum.
  for (const gp::detail::Form form : {gp::detail::Form::weighted, gp::detail::Form::shortest}) {
    gp::Program program = rewritten(exact.program, bounds_of(exact.program), operations_, form,
                                    settings_.linear_scaling)
                              .value_or(exact.program);
    for (gp::Node& node : program) {
      if (node.kind != gp::Node::Kind::constant) continue;
      for (const double round : {0.0, std::round(2 * node.value) / 2}) {
        if (round == node.value || !std::isfinite(round)) continue;
        const double before = std::exchange(node.value, round);
        Refined result = unfitted(program, false);
        result.passes = ++exact.passes;
        if (exact.score < result.score || gp::depth(result.program) > limits_.depth) {
          node.value = before;
        } else {
          exact = std::move(result);
        }
      }
    }
  }
}

}  // namespace evoterra::fitness
