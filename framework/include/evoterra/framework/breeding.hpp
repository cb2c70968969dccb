#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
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
    return breed(count, turn, [&](std::size_t /*i*/, Random& random) {
      return crossed(
          parents[choose(random)], [&]() -> auto& { return parents[choose(random)]; }, random);
    });
  }

  /// The same, with two offspring for each two of `couples`, one that starts from each. Twins are
  /// crossed by the same random numbers, so that what one leaves of the parents, the other takes.
  Population<Genome> twins(const Population<Genome>& parents, std::span<const std::size_t> couples,
                           std::size_t count, Turn<Genome>& turn) const {
    const std::uint64_t seed = turn.random("twins").bits();
    return breed(count, turn, [&](std::size_t i, Random& /*own*/) {
      Random shared(seed, "twins", {.slot = i / 2});
      return crossed(
          parents[couples[i]], [&]() -> auto& { return parents[couples[i ^ 1U]]; }, shared);
    });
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

  struct Embryo {
    const Individual<Genome>& parent;
    Individual<Genome> child;
    bool mutate;
  };

  template <class FindMate>
  Embryo crossed(const Individual<Genome>& parent, const FindMate& mate, Random& random) const {
    const Plan plan = draw_plan(random);
    Embryo embryo{parent, parent, plan.mutate};
    if (plan.cross) crossover.apply(embryo.child.genome, mate().genome, random);
    return embryo;
  }

  template <class Conceive>
  Population<Genome> breed(std::size_t count, Turn<Genome>& turn, const Conceive& conceive) const {
    Population<Genome> offspring(count);
    std::vector<std::uint8_t> to_judge(count);
    turn.for_each("breeding", count, [&](std::size_t i, Random& random) {
      Embryo embryo = conceive(i, random);
      if (embryo.mutate && !mutation.judge) mutation.apply(embryo.child.genome, random);
      embryo.child.forget_score_if_changed(embryo.parent);
      offspring[i] = std::move(embryo.child);
      to_judge[i] = embryo.mutate;
    });
    turn.score(offspring);
    if (mutation.judge) mutate_and_judge(offspring, to_judge, turn);
    return offspring;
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
