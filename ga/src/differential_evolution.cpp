#include "evoterra/ga/differential_evolution.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "relaxed_differential_evolution.hpp"
#include "spaces/gene_steps.hpp"
#include "valid_gene.hpp"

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

/// One gene of the genomes that make a mutant.
struct Donors {
  double own, third, best, plus, minus;
};

double real_mutant(const DifferentialEvolution& de, std::size_t gene, const Donors& of,
                   double weight) {
  using Base = DifferentialEvolution::Base;
  const double base = de.base == Base::random ? of.third
                      : de.base == Base::best ? of.best
                                              : of.own + weight * (of.best - of.own);
  return repaired_gene(de.space, gene, of.own, base + weight * (of.plus - of.minus));
}

/// Choices have no difference to add. Where the two differ, any other may replace the base.
double choice_mutant(const DifferentialEvolution& de, const GeneRange& range, const Donors& of,
                     double weight, Random& random) {
  using Base = DifferentialEvolution::Base;
  const double base = de.base == Base::random                          ? of.third
                      : de.base == Base::best || random.chance(weight) ? of.best
                                                                       : of.own;
  const bool changes = of.plus != of.minus && random.chance(weight / 4);
  return changes ? other_value(range, base, random) : base;
}

double relaxed_mutant(const DifferentialEvolution& de, std::size_t gene, const GeneRange& range,
                      const Donors& of, double weight, Random& random) {
  if (!range.is_discrete()) {
    const Donors reals{range.to_real(of.own), range.to_real(of.third), range.to_real(of.best),
                       range.to_real(of.plus), range.to_real(of.minus)};
    const double real = real_mutant(de, gene, reals, weight);
    return real == reals.own ? of.own : range.from_real(real);
  }
  const double value =
      range.kind == GeneRange::Kind::choice
          ? choice_mutant(de, range, of, weight, random)
          : range.from_real(real_mutant(de, gene, of, weight) + random.uniform(-0.5, 0.5));
  constexpr double steps_in_a_trial = 0.1;
  const double chance = steps_in_a_trial / static_cast<double>(de.space.length);
  if (of.plus != of.minus || !random.chance(chance)) return value;
  const bool above = random.chance(0.5);
  return neighbour(range, value, above, random);
}

struct RealGenes {
  const DifferentialEvolution& de;

  double mutant(std::size_t gene, const Donors& of, double weight, Random& /*random*/) const {
    return real_mutant(de, gene, of, weight);
  }
  static void vary_copy(RealVector& /*trial*/, Random& /*random*/) {}
};

template <class Space>
struct RelaxedGenes {
  const DifferentialEvolution& de;
  const Space& space;

  double mutant(std::size_t gene, const Donors& of, double weight, Random& random) const {
    return relaxed_mutant(de, gene, space.gene(gene), of, weight, random);
  }

  /// For a trial that equals its target. One gene goes to a neighbouring value or to any, and each
  /// further one with half the chance.
  void vary_copy(typename Space::Genome& trial, Random& random) const {
    do {
      const std::size_t i = random.below(trial.size());
      const GeneRange range = space.gene(i);
      const bool above = random.chance(0.5);
      trial[i] = range.is_discrete() && random.chance(0.75)
                     ? neighbour(range, trial[i], above, random)
                     : other_value(range, trial[i], random);
    } while (random.chance(0.5));
  }
};

/// Turns a copy of `parents[target]` into a trial. `top` are the indexes of the best parents.
template <class Genes, class Genome>
void vary(const Genes& genes, Individual<Genome>& copy, const Population<Genome>& parents,
          std::size_t target, std::span<const std::size_t> top, Random& random) {
  const DifferentialEvolution& de = genes.de;
  Genome& trial = copy.genome;
  const std::array<std::size_t, 3> others = three_others(target, parents.size(), random);
  const std::size_t best = top[top.size() == 1 ? 0 : random.below(top.size())];
  const double weight = de.weight + (de.dither == 0 ? 0 : random.uniform(-de.dither, de.dither));
  const auto take_from_mutant = [&](std::size_t i) {
    const auto of = [&](std::size_t one) { return static_cast<double>(parents[one].genome[i]); };
    const Donors donors{of(target), of(others[0]), of(best), of(others[1]), of(others[2])};
    trial[i] = genes.mutant(i, donors, weight, random);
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
  if (trial == parents[target].genome) genes.vary_copy(trial, random);
  copy.forget_score_if_changed(parents[target]);
}

/// All trials are made from the same population, and then replace their targets.
template <class Genes, class Genome>
void whole_step(const Genes& genes, Population<Genome>& living, std::span<const std::size_t> top,
                StepContext<Genome>& context) {
  Population<Genome> trials = living;
  context.for_each("differential evolution", trials.size(), [&](std::size_t i, Random& random) {
    vary(genes, trials[i], living, i, top, random);
  });
  context.score(trials);
  for (std::size_t i = 0; i < trials.size(); ++i) {
    if (!(living[i].score < trials[i].score)) living[i] = std::move(trials[i]);
  }
}

/// What an island keeps if it may restart.
struct RestartState {
  std::uint64_t flat_generations = 0;  ///< In a row, in which all scores were the same.
  std::uint64_t old_trials = 0;        ///< In the window, and bred before the last restart.
  Score abandoned;                     ///< What their parents had come to.

  static auto fields(auto& self) {
    return std::tie(self.flat_generations, self.old_trials, self.abandoned);
  }
};

/// Whether two scores differ by no more than rounding.
bool are_alike(const Score& one, const Score& other) {
  const auto near = [](double a, double b) { return std::abs(a - b) <= 1e-14 * std::abs(a); };
  return near(one.fitness, other.fitness) && near(one.violation, other.violation) &&
         std::isfinite(one.fitness);
}

template <class Genome>
bool all_alike(const Population<Genome>& population) {
  return std::ranges::all_of(population, [&](const Individual<Genome>& one) {
    return are_alike(one.score, population[0].score);
  });
}

/// The individuals are the target in turn, and a trial replaces its target at once.
template <class Genes, class Genome>
void steady_step(const Genes& genes, std::size_t window, Population<Genome>& living,
                 std::span<std::size_t> top, RestartState& restart, StepContext<Genome>& context) {
  const auto breed = [&](std::uint64_t number) {
    const std::size_t target = number % living.size();
    Individual<Genome> trial = living[target];
    Random random = context.random("differential evolution");
    vary(genes, trial, living, target, top, random);
    return trial;
  };
  const auto take_in = [&](Individual<Genome>&& trial, std::uint64_t number) {
    if (restart.old_trials > 0) {
      --restart.old_trials;
      // It would lead the new population back to where the old one was stuck.
      if (restart.abandoned < trial.score || are_alike(trial.score, restart.abandoned)) return;
    }
    const std::size_t target = number % living.size();
    if (living[target].score < trial.score) return;
    if (trial.score < living[top[0]].score) top[0] = target;
    living[target] = std::move(trial);
  };
  context.in_window(window, living.size(), breed, take_in);
}

template <class Genes, class Genome>
Island<Genome> next_island(const Genes& genes, const Initialization<Genome>& draw,
                           const Island<Genome>& now, StepContext<Genome>& context) {
  const DifferentialEvolution& de = genes.de;
  const bool is_flat = de.restarts && !context.noisy() && all_alike(now.population);
  RestartState restart = de.restarts ? now.memory.template get<RestartState>() : RestartState();
  restart.flat_generations = is_flat ? restart.flat_generations + 1 : 0;
  // The wait gives each gene's neighbouring values a chance.
  if (restart.flat_generations > 5 + de.space.length) {
    restart = {0, de.window.value_or(1) - 1, now.population[0].score};
    return {PopulationInitializer<Genome>{draw}(de.population, context), StrategyState(restart)};
  }

  Population<Genome> living = now.population;
  context.score(living);
  const auto count = static_cast<std::size_t>(de.best_share * static_cast<double>(living.size()));
  std::vector<std::size_t> top = best_of(scores_of(living), std::max<std::size_t>(count, 1));
  if (de.window) {
    steady_step(genes, *de.window, living, top, restart, context);
  } else {
    whole_step(genes, living, top, context);
  }
  const bool matters = is_flat || restart.old_trials > 0;
  return {std::move(living), matters ? StrategyState(restart) : StrategyState()};
}

void declare_differences(Settings& settings, DifferentialEvolution& de) {
  settings.add("population", de.population, between(least_for_differences, max_population),
               "Individuals on each island");
  settings.add("weight", de.weight, above(0, 2), "F: the factor of the difference of two genomes");
  settings.add("dither", de.dither, between(0, 1),
               "Each trial's F is drawn from within this distance of weight");
  settings.add("crossover_rate", de.crossover_rate, between(0, 1),
               "CR: the chance that a gene comes from the mutant");
  settings.choose("base", de.base, {"random", "best", "current_to_best"},
                  "The genome to which the difference is added");
  settings.add("best_share", de.best_share, between(0, 1),
               "Each trial draws its best genome from this share of the population");
  settings.choose("recombination", de.recombination, {"binomial", "exponential"},
                  "Whether the mutant's genes are scattered, or form one run");
  settings.add("restarts", de.restarts,
               "Whether a population whose scores have become equal is drawn afresh");
  evoterra::detail::algorithm_memory(settings) = {.least = 2 * de.population,
                                                  .peak = 3 * de.population};
  evoterra::detail::declare_window(settings, de.window);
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
  return next_island(RealGenes{*this}, founders.initialization, now, context);
}

void DifferentialEvolution::declare(Settings& settings, const RealSpace& genomes) {
  space = genomes;
  declare_differences(settings, *this);
  founders.declare(settings, space, population);
}

template <class Space>
auto RelaxedDifferentialEvolution<Space>::start(StepContext<Genome>& context) const
    -> Island<Genome> {
  return {initializer(population, context)};
}

template <class Space>
auto RelaxedDifferentialEvolution<Space>::step(const Island<Genome>& now,
                                               StepContext<Genome>& context) const
    -> Island<Genome> {
  return next_island(RelaxedGenes<Space>{of_reals, space}, initializer.initialization, now,
                     context);
}

template <class Space>
void RelaxedDifferentialEvolution<Space>::declare(Settings& settings, const Space& genomes) {
  space = genomes;
  of_reals.space = relaxed(space);
  declare_differences(settings, of_reals);
  population = of_reals.population;
  initializer.declare(settings, space, population);
}

template struct RelaxedDifferentialEvolution<IntegerSpace>;
template struct RelaxedDifferentialEvolution<MixedSpace>;

}  // namespace evoterra::ga
