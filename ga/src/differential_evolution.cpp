#include "evoterra/ga/differential_evolution.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

namespace evoterra::ga {
namespace {

constexpr std::size_t least_for_differences = 4;

/// Three different indexes below `count`, none of them `target`.
std::array<std::size_t, 3> three_others(std::size_t target, std::size_t count, Random& random) {
  std::array<std::size_t, 3> others{target, target, target};
  for (std::size_t& other : others) {
    std::size_t drawn = target;
    while (drawn == target || std::ranges::count(others, drawn) > 0) drawn = random.below(count);
    other = drawn;
  }
  return others;
}

/// A gene that would cross a bound goes halfway to it. Clamping would pile genes up on the bound,
/// where their differences are 0 and they could never leave.
double repaired(const RealSpace& space, std::size_t gene, double old, double proposed) {
  if (std::abs(old) < space.frozen_below || !std::isfinite(proposed)) return old;
  const double confined = space.confined(gene, proposed);
  // Halving rounds the tiniest numbers, perhaps to beyond the bound.
  return confined == proposed ? proposed : space.confined(gene, old / 2 + confined / 2);
}

void vary(const DifferentialEvolution& de, RealVector& trial, const Population<RealVector>& parents,
          std::size_t target, const RealVector& best, Random& random) {
  using Base = DifferentialEvolution::Base;
  const std::array<std::size_t, 3> others = three_others(target, parents.size(), random);
  const auto take_from_mutant = [&](std::size_t i) {
    const double base = de.base == Base::random ? parents[others[0]].genome[i]
                        : de.base == Base::best ? best[i]
                                                : trial[i] + de.weight * (best[i] - trial[i]);
    const double difference = parents[others[1]].genome[i] - parents[others[2]].genome[i];
    trial[i] = repaired(de.space, i, trial[i], base + de.weight * difference);
  };

  const std::size_t first = random.below(trial.size());
  take_from_mutant(first);
  for (std::size_t ahead = first + 1; ahead < first + trial.size(); ++ahead) {
    if (random.chance(de.crossover_rate)) {
      take_from_mutant(ahead < trial.size() ? ahead : ahead - trial.size());
    } else if (de.recombination == DifferentialEvolution::Recombination::exponential) {
      break;
    }
  }
}

/// The individuals are the target in turn, and a trial replaces its target at once.
void steady_step(const DifferentialEvolution& de, Population<RealVector>& living,
                 StepContext<RealVector>& context) {
  std::size_t best = best_of(scores_of(living), 1)[0];
  const auto breed = [&](std::uint64_t number) {
    const std::size_t target = number % living.size();
    Individual<RealVector> trial = living[target];
    Random random = context.random("differential evolution");
    vary(de, trial.genome, living, target, living[best].genome, random);
    trial.forget_score_if_changed(living[target]);
    return trial;
  };
  const auto take_in = [&](Individual<RealVector>&& trial, std::uint64_t number) {
    const std::size_t target = number % living.size();
    if (living[target].score < trial.score) return;
    if (trial.score < living[best].score) best = target;
    living[target] = std::move(trial);
  };
  context.in_window(*de.window, living.size(), breed, take_in);
}

}  // namespace

Island<RealVector> DifferentialEvolution::start(StepContext<RealVector>& context) const {
  if (population < least_for_differences) {
    throw std::invalid_argument("differential evolution needs a population of at least 4");
  }
  return {founders(population, context)};
}

Island<RealVector> DifferentialEvolution::step(const Island<RealVector>& now,
                                               StepContext<RealVector>& context) const {
  Population<RealVector> parents = now.population;
  context.score(parents);
  if (window) {
    steady_step(*this, parents, context);
    return {std::move(parents)};
  }
  const RealVector& best = parents[best_of(scores_of(parents), 1)[0]].genome;

  Population<RealVector> trials = parents;
  context.for_each("differential evolution", trials.size(), [&](std::size_t i, Random& random) {
    vary(*this, trials[i].genome, parents, i, best, random);
    trials[i].forget_score_if_changed(parents[i]);
  });
  context.score(trials);

  for (std::size_t i = 0; i < trials.size(); ++i) {
    if (parents[i].score < trials[i].score) trials[i] = std::move(parents[i]);
  }
  return {std::move(trials)};
}

void DifferentialEvolution::declare(Settings& settings, const RealSpace& genomes) {
  space = genomes;
  settings.add("population", population, between(least_for_differences, max_population),
               "Individuals on each island");
  settings.add("weight", weight, above(0, 2), "F: the factor of the difference of two genomes");
  settings.add("crossover_rate", crossover_rate, between(0, 1),
               "CR: the chance that a gene comes from the mutant");
  settings.choose("base", base, {"random", "best", "current_to_best"},
                  "The genome to which the difference is added");
  settings.choose("recombination", recombination, {"binomial", "exponential"},
                  "Whether the mutant's genes are scattered, or form one run");
  evoterra::detail::algorithm_memory(settings) = {.least = 2 * population, .peak = 3 * population};
  founders.declare(settings, space, population);
  evoterra::detail::declare_window(settings, window);
}

}  // namespace evoterra::ga
