#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "evoterra/framework/operators.hpp"
#include "evoterra/framework/selection.hpp"
#include "evoterra/framework/turn.hpp"

namespace evoterra {

enum class Variation {
  one_of,      ///< An offspring is crossed, or mutated, or else a copy of its parent.
  in_sequence  ///< An offspring may be crossed, and may then be mutated.
};

/// Makes offspring by crossover and mutation.
template <class Genome>
struct Breeding {
  Variation variation = Variation::in_sequence;
  Crossover<Genome> crossover;
  Mutation<Genome> mutation;

  /// `count` scored offspring of the parents that `choose` picks.
  Population<Genome> operator()(const Population<Genome>& parents, const Chooser& choose,
                                std::size_t count, Turn<Genome>& turn) const {
    const auto anyone = [&](std::size_t, bool, Random& random) { return choose(random); };
    return of_couples(parents, anyone, count, turn);
  }

  /// The same, with `choose(offspring, is_mate, random)` picking for each offspring by its number.
  template <class Choose>
  Population<Genome> of_couples(const Population<Genome>& parents, const Choose& choose,
                                std::size_t count, Turn<Genome>& turn) const {
    Population<Genome> offspring(count);
    std::vector<std::uint8_t> to_judge(count);
    turn.for_each("breeding", count, [&](std::size_t i, Random& random) {
      const Individual<Genome>& parent = parents[choose(i, false, random)];
      Individual<Genome>& child = offspring[i] = parent;
      const Plan plan = draw_plan(random);
      if (plan.cross)
        crossover.apply(child.genome, parents[choose(i, true, random)].genome, random);
      if (plan.mutate && !mutation.judge) mutation.apply(child.genome, random);
      child.forget_score_if_changed(parent);
      to_judge[i] = plan.mutate;
    });
    turn.score(offspring);
    if (mutation.judge) mutate_and_judge(offspring, to_judge, turn);
    return offspring;
  }

  template <class Space>
  void declare(Settings& settings, const Space& space) {
    settings.choose("variation", variation, {"one_of", "in_sequence"},
                    "Whether an offspring is crossed or mutated, or crossed and then mutated");
    crossover = settings.part(roles::crossover<Space>, "crossover", "none",
                              "How two genomes make one", space);
    mutation =
        settings.part(roles::mutation<Space>, "mutation", "none", "How a genome changes", space);
    settings.check(
        variation != Variation::one_of || crossover.probability + mutation.probability < 1 + 1e-9,
        "variation",
        "with \"one_of\", crossover.probability and mutation.probability must add up to at most 1; "
        "lower one of them, or use \"in_sequence\"");
  }

 private:
  struct Plan {
    bool cross;
    bool mutate;
  };

  Plan draw_plan(Random& random) const {
    const double draw = random.uniform();
    const bool cross = draw < crossover.probability;
    if (variation == Variation::in_sequence) return {cross, random.chance(mutation.probability)};
    return {cross, !cross && draw < crossover.probability + mutation.probability};
  }

  void mutate_and_judge(Population<Genome>& offspring, const std::vector<std::uint8_t>& chosen,
                        Turn<Genome>& turn) const {
    Population<Genome> before(offspring.size());
    turn.for_each("mutation", offspring.size(), [&](std::size_t i, Random& random) {
      if (chosen[i] == 0) return;
      before[i] = offspring[i];
      mutation.apply(offspring[i].genome, random);
      offspring[i].forget_score_if_changed(before[i]);
    });
    turn.score(offspring);
    for (std::size_t i = 0; i < offspring.size(); ++i) {
      if (chosen[i] == 0) continue;
      mutation.judge(before[i].genome, offspring[i].genome, offspring[i].score < before[i].score);
    }
  }
};

}  // namespace evoterra
